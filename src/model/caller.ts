/** Who is asking. */
export interface Caller {
  /** The author of their commits. */
  readonly subject?: string;
  /** `reader`, `writer`, `admin`, and the model's own. A writer also reads, and an admin may do anything. */
  readonly roles: readonly string[];
  /** The spaces that they may use; `"*"` is all. By default, only `default`. */
  readonly spaces?: readonly string[];
  /** Anything else that an entity's rule needs, such as a token's claims. */
  readonly claims?: Readonly<Record<string, unknown>>;
}

export function trustedCaller(subject?: string): Caller {
  return { subject, roles: ['admin'], spaces: ['*'] };
}
