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

export function seal(versions: readonly VersionRow[]): SealedVersion[] {
  const salts = randomBytes(SALT_BYTES * versions.length);
  return versions.map(
    ({ entity, key, version, commit, ordinal, operation, period, changed, content }, index) => {
      const cells = cellsOf(entity, content);
      const jsonColumns = jsonColumnsOf(entity);
      for (const [{ name, type }, value] of carriedBy(content)) {
        cells[name] = value;
        if (type === 'json') jsonColumns.add(name);
      }
      const salt = content && salts.toString('hex', index * SALT_BYTES, (index + 1) * SALT_BYTES);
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
    },
  );
}

export function jsonColumnsOf({ fields }: Entity): Set<string> {
  return new Set(
    fields.filter((field) => field.kind === 'value' && field.type === 'json').map(({ column }) => column),
  );
}
