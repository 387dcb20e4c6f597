import { useEffect, useMemo, useState } from 'preact/hooks';

type Parameter =
  | 'space'
  | 'view'
  | 'entity'
  | 'id'
  | 'commit'
  | 'asOf'
  | 'validAt'
  | 'version'
  | 'from'
  | 'to'
  | 'search'
  | 'after'
  | 'before';

/** All that decides what the page shows. It is the URL's query, so every view can be shared. */
export type Route = Partial<Record<Parameter, string>>;

const current = (): Route =>
  Object.fromEntries([...new URLSearchParams(location.search)].filter(([, value]) => value));

export const FIRST_PAGE: Route = { after: undefined, before: undefined };

export function hrefOf(route: Route): string {
  const query = new URLSearchParams(Object.entries(route).filter(([, value]) => value)).toString();
  return query ? `?${query}` : location.pathname;
}

export function navigate(route: Route, how: 'pushState' | 'replaceState' = 'pushState'): void {
  history[how](null, '', hrefOf(route));
  dispatchEvent(new PopStateEvent('popstate'));
}

/** This view, with some parameters changed. */
export const here = (changes: Route): Route => ({ ...current(), ...changes });

/** Another view, in the same space and at the same time. */
export function elsewhere(route: Route): Route {
  const { space, asOf } = current();
  return { space, asOf, ...route };
}

/** This view at another time, or now. */
export const atTime = (asOf?: string, validAt?: string): Route =>
  here({ ...FIRST_PAGE, version: undefined, from: undefined, to: undefined, asOf, validAt });

/** Whether the page shows anything but the present state. */
export const isAway = ({ asOf, validAt, version }: Route): boolean => Boolean(asOf ?? validAt ?? version);

export function useRoute(): Route {
  const [search, setSearch] = useState(location.search);
  useEffect(() => {
    const update = () => setSearch(location.search);
    addEventListener('popstate', update);
    return () => removeEventListener('popstate', update);
  }, []);
  return useMemo(current, [search]);
}
