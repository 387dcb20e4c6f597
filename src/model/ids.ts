import { parseCommitNumber } from '../time/as-of';
import { parseInstant } from '../time/instant';
import type { FixedAxes } from '../time/viewpoint';
import type { Entity } from './entity';
import { badInput, parsing } from './errors';
import type { Model } from './model';
import { parseKey } from './text';
import { parseInt32 } from './value-types';

/** What a view id adds to a live id: everything else that decides how the object reads. */
export interface View extends FixedAxes {
  readonly version: number;
}

export interface ParsedId {
  readonly entity: Entity;
  readonly key: string;
  readonly view: View | undefined;
}

const ID = /^(\w+):([^@]+)(?:@(.*))?$/s;
const VIEW = /^v([1-9]\d*)(?:(?:c([1-9]\d*))?t(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{6}))?$/;

export function liveId(entity: Entity, key: string): string {
  return `${entity.name}:${/[%@]/.test(key) ? key.replaceAll('%', '%25').replaceAll('@', '%40') : key}`;
}

export function viewId(entity: Entity, key: string, { version, commit, validAt }: View): string {
  const commitPart = commit === undefined ? '' : `c${commit}`;
  const timePart = validAt === undefined ? '' : `t${validAt.replace(/\D/g, '')}`;
  return `${liveId(entity, key)}@v${version}${commitPart}${timePart}`;
}

/** Reads a live id or a view id. With `expected`, an id of another entity is refused. */
export function parseId(model: Model, id: unknown, expected?: Entity): ParsedId {
  const [, name, encoded, suffix] = (typeof id === 'string' && ID.exec(id)) || [];
  if (name === undefined || encoded === undefined || /%(?!25|40)/.test(encoded)) {
    const example = `${expected?.name ?? 'Type'}:key`;
    throw badInput(`Malformed id. Write it as "${example}", with % and @ in the key as %25 and %40.`);
  }
  const entity = model.entity(name);
  if (expected && entity !== expected) {
    throw badInput(`This is the id of a ${entity.name} record. Pass one that starts with "${expected.name}:".`);
  }
  return parsing('Malformed id', () => ({
    entity,
    key: parseKey(encoded.replace(/%25|%40/g, decodeURIComponent)),
    view: suffix === undefined ? undefined : parseView(suffix),
  }));
}

function parseView(suffix: string): View {
  const match = VIEW.exec(suffix);
  if (!match) throw new RangeError('Pass a view id just as it was returned, and write @ in a key as %40.');
  const [, version, commit, year] = match;
  return {
    version: parseInt32(Number(version)),
    commit: commit === undefined ? undefined : parseCommitNumber(Number(commit)),
    validAt: year === undefined ? undefined : parseInstant(suffix.replace(VIEW, '$3-$4-$5T$6:$7:$8.$9Z')),
  };
}
