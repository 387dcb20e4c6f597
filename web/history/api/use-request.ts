import { useEffect, useState } from 'preact/hooks';
import { ApiError, request, type Answer } from './request';

export interface Result<Data> {
  /** The last answer, which stays while the next one loads. */
  readonly answer?: Answer<Data>;
  readonly error?: ApiError;
  readonly loading: boolean;
  readonly retry: () => void;
}

/** Sends an operation, and again when it or `refresh` changes. */
export function useRequest<Data>(
  space: string | undefined,
  query: string,
  variables: object = {},
  refresh?: number,
): Result<Data> {
  const [attempt, setAttempt] = useState(0);
  const asked = JSON.stringify([space, query, variables, attempt]);
  const [settled, setSettled] = useState<{
    asked: string;
    refresh?: number;
    answer?: Answer<Data>;
    error?: ApiError;
  }>();
  const loading = settled?.asked !== asked;
  // A refresh waits for the request in flight, or steady writes would starve a slow query.
  const [wanted, setWanted] = useState(refresh);
  if (wanted !== refresh && !loading && settled.refresh === wanted) setWanted(refresh);

  useEffect(() => {
    const abort = new AbortController();
    void request<Data>(space, query, variables, abort.signal)
      .then(
        (answer) => ({ answer }),
        (error: unknown) => ({ error: ApiError.from(error) }),
      )
      .then((outcome) => {
        if (!abort.signal.aborted) setSettled({ asked, refresh: wanted, ...outcome });
      });
    return () => abort.abort();
  }, [asked, wanted]);

  return {
    answer: settled?.answer,
    error: loading ? undefined : settled.error,
    loading,
    retry: () => setAttempt(attempt + 1),
  };
}
