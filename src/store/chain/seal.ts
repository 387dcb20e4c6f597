import { randomBytes } from 'node:crypto';
import type { Entity } from '../../model/entity';
import type { Json } from '../../model/json';
import type { VersionRow } from '../rows';
import { carriedBy } from '../write/carried';
import { cellsOf } from '../write/cells';
import { canonicalContent, digestOf, SALT_BYTES, type VersionOutline } from './canonical';

/** A version as it is stored and hashed. */
export interface SealedVersion extends VersionOutline {
  readonly entity: Entity;
  readonly commit: number;
  readonly ordinal: number;
  readonly cells: Record<string, Json>;
  readonly salt: string | null;
}

let entropy = Buffer.alloc(0);

/** Drawing random bytes costs much the same for one salt as for hundreds. */
function newSalt(): string {
  if (entropy.length === 0) entropy = randomBytes(SALT_BYTES * 256);
  const salt = entropy.toString('hex', 0, SALT_BYTES);
  entropy = entropy.fill(0, 0, SALT_BYTES).subarray(SALT_BYTES);
  return salt;
}

export function seal(versions: readonly VersionRow[]): SealedVersion[] {
  return versions.map(({ entity, key, version, commit, ordinal, operation, period, changed, content }) => {
    const cells = cellsOf(entity, content);
    const jsonColumns = jsonColumnsOf(entity);
    for (const [{ name, type }, value] of carriedBy(content)) {
      cells[name] = value;
      if (type === 'json') jsonColumns.add(name);
    }
    const salt = content && newSalt();
    return {
      entity,
      table: entity.table,
      key,
      version,
      commit,
      ordinal,
      operation,
      from: entity.validTime ? period.from : null,
      to: period.to,
      changed: changed.map(({ column }) => column),
      cells,
      salt,
      digest: salt && digestOf(salt, canonicalContent(cells, jsonColumns)),
    };
  });
}

export function jsonColumnsOf({ fields }: Entity): Set<string> {
  return new Set(
    fields.filter((field) => field.kind === 'value' && field.type === 'json').map(({ column }) => column),
  );
}
