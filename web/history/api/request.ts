import { token } from './token';

export const API_URL = new URL('graphql', location.href).href;

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }

  static from(error: unknown): ApiError {
    if (error instanceof ApiError) return error;
    return new ApiError('UNAVAILABLE', `The request got no usable answer. ${String(error)}`);
  }
}

interface Body<Data> {
  data?: Data | null;
  errors?: { message: string; path?: (string | number)[]; extensions?: { code?: string } }[];
}

export interface Answer<Data> {
  readonly data: Data;
  /** The names of the fields that are null because the caller may not see them. */
  readonly restricted: ReadonlySet<string>;
}

export function headersFor(space: string | undefined): Record<string, string> {
  const bearer = token.get();
  return { ...(space && { 'x-annals-space': space }), ...(bearer && { authorization: `Bearer ${bearer}` }) };
}

/** Rejects at any error but a restricted field, so that a failed read never passes for an empty one. */
export async function request<Data>(
  space: string | undefined,
  query: string,
  variables?: object,
  signal?: AbortSignal,
): Promise<Answer<Data>> {
  const response = await fetch(API_URL, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headersFor(space) },
    body: JSON.stringify({ query, variables }),
    signal,
  });
  const { data, errors = [] } = (await response.json()) as Body<Data>;
  const restricted = new Set<string>();
  for (const { message, path = [], extensions: { code = 'ERROR' } = {} } of errors) {
    if (!data || code !== 'FORBIDDEN' || path.length < 2) throw new ApiError(code, message);
    restricted.add(String(path.at(-1)));
  }
  if (!data) throw new ApiError('UNAVAILABLE', `The server answered with status ${response.status}.`);
  return { data, restricted };
}
