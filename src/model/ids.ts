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
  const timePart = validAt === undefined ? '' : `t${digitsOf(validAt)}`;
  return `${liveId(entity, key)}@v${version}${commitPart}${timePart}`;
}

let last = { instant: '', digits: '' };

/** Every record of a past page has the same instant, so the last answer is kept. */
function digitsOf(instant: string): string {
  if (last.instant !== instant) last = { instant, digits: instant.replace(/\D/g, '') };
  return last.digits;
}

/** Reads a live id or a view id of any entity. */
export function parseId(model: Model, id: unknown): ParsedId {
  return parseIdOf(model.entity(split(id, 'Type').name), id);
}

/** Reads a live id or a view id, and refuses one of another entity. */
export function parseIdOf(entity: Entity, id: unknown): ParsedId {
  const { name, encoded, suffix } = split(id, entity.name);
  if (name !== entity.name)
    throw badInput(`This id is of another entity. Pass one that starts with "${entity.name}:".`);
  return parsing('Malformed id', () => ({
    entity,
    key: parseKey(encoded.replace(/%25|%40/g, decodeURIComponent)),
    view: suffix === undefined ? undefined : parseView(suffix),
  }));
}

function split(id: unknown, example: string): { name: string; encoded: string; suffix: string | undefined } {
  const [, name, encoded, suffix] = (typeof id === 'string' && ID.exec(id)) || [];
  if (name === undefined || encoded === undefined || /%(?!25|40)/.test(encoded)) {
    throw badInput(`Malformed id. Write it as "${example}:key", with % and @ in the key as %25 and %40.`);
  }
  return { name, encoded, suffix };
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
