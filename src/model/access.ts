import { trustedCaller, type Caller } from './caller';
import type { Entity, Field } from './entity';
import { AnnalsError, SetupError } from './errors';
import { isPlainObject } from './json';

export type Right = 'reader' | 'writer' | 'admin';

const HOLDERS: Record<Right, readonly string[]> = {
  reader: ['reader', 'writer', 'admin'],
  writer: ['writer', 'admin'],
  admin: ['admin'],
};

/** What one caller may see and do. Every decision about access is made here. */
export class Access {
  static readonly ALL = new Access(trustedCaller());

  readonly isAdmin: boolean;
  private readonly rules = new Map<Entity, object | undefined>();

  constructor(readonly caller: Caller) {
    const isList = (names: unknown): boolean => Array.isArray(names);
    // `includes` on a string would let "administrator" pass for "admin".
    if (!isList(caller.roles) || !isList(caller.spaces ?? [])) {
      throw new SetupError("A caller's roles and spaces must be lists of names.");
    }
    this.isAdmin = caller.roles.includes('admin');
  }

  require(right: Right, action: string): void {
    if (HOLDERS[right].some((role) => this.caller.roles.includes(role))) return;
    throw forbidden(`To ${action}, you need the role "${right}".`);
  }

  reaches(space: string): boolean {
    return (this.caller.spaces ?? ['default']).some((name) => name === space || name === '*');
  }

  requireSpace(space: string): void {
    if (!this.reaches(space))
      throw forbidden(`You have no access to the space "${space}". Pick one of yours.`);
  }

  sees({ roles }: Field): boolean {
    return !roles || this.isAdmin || roles.some((role) => this.caller.roles.includes(role));
  }

  requireField(field: Field): void {
    if (this.sees(field)) return;
    const roles = field.roles!.map((role) => `"${role}"`).join(' or ');
    throw forbidden(`${field.owner.name}.${field.name} is restricted to the role ${roles}. Leave it out.`);
  }

  visibleFields(entity: Entity): readonly Field[] {
    return this.isAdmin ? entity.fields : entity.fields.filter((field) => this.sees(field));
  }

  hiddenFields(entity: Entity): readonly Field[] {
    return this.isAdmin ? [] : entity.fields.filter((field) => !this.sees(field));
  }

  seesAllOf(entity: Entity): boolean {
    return this.isAdmin || (!this.ruleFor(entity) && entity.fields.every((field) => this.sees(field)));
  }

  /** The filter that a record must match for this caller to see it, or nothing if they see all. */
  ruleFor(entity: Entity): object | undefined {
    if (this.isAdmin || !entity.rule) return undefined;
    if (!this.rules.has(entity)) this.rules.set(entity, toFilter(entity, entity.rule(this.caller)));
    return this.rules.get(entity);
  }
}

export function forbidden(message: string): AnnalsError {
  return new AnnalsError('FORBIDDEN', message);
}

const NOTHING = { or: [] };

/** A filter ignores what is undefined, so a rule built on a claim that the caller lacks must not become one. */
function toFilter(entity: Entity, verdict: unknown): object | undefined {
  if (typeof verdict === 'boolean') return verdict ? undefined : NOTHING;
  if (!isPlainObject(verdict))
    throw new SetupError(`${entity.name}: its rule must return a filter, true or false.`);
  return hasHole(verdict) ? NOTHING : verdict;
}

function hasHole(value: unknown): boolean {
  return value == null || (typeof value === 'object' && Object.values(value).some(hasHole));
}
