import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Entity } from './api/model';
import type { Commit } from './api/shapes';
import type { Route } from './route';

/** What every view can rely on. */
interface Scope {
  readonly route: Route;
  readonly entities: readonly Entity[];
  /** The newest commit, which moves as others write. */
  readonly head: Commit | null;
}

export const ScopeContext = createContext<Scope>({ route: {}, entities: [], head: null });
export const useScope = (): Scope => useContext(ScopeContext);
