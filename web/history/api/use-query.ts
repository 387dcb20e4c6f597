import { createContext } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { useScope } from '../scope';
import { useRequest, type Result } from './use-request';

export interface Operation {
  readonly query: string;
  readonly variables: object;
}

/** Lists an operation as being behind the view, and gives a function that takes it off the list. */
export const DisclosureContext = createContext<(operation: Operation) => () => void>(() => () => undefined);

/** A view's query. It runs in the page's space, stays fresh as commits arrive, and is shown on request. */
export function useQuery<Data>(query: string, variables: object = {}): Result<Data> {
  const { route, head } = useScope();
  const disclose = useContext(DisclosureContext);
  useEffect(() => disclose({ query, variables }), [query, JSON.stringify(variables)]);
  return useRequest<Data>(route.space, query, variables, head?.number);
}
