import { badInput, parsing } from '../model/errors';
import { liveId } from '../model/ids';
import type { Model } from '../model/model';
import type { Checkpoint } from '../store/chain/check-chain';
import type { Damage } from '../store/chain/damage';
import { rebuildCurrent } from '../store/chain/rebuild-current';
import { verifySpace } from '../store/chain/verify-space';
import { parseCommitNumber } from '../time/as-of';
import type { Binding } from './binding';

export interface VerifyOptions {
  /** A commit's number and hash that were kept elsewhere. It catches a rewritten or truncated chain. */
  readonly expect?: Checkpoint | null;
}

export interface Verification {
  readonly ok: boolean;
  readonly commitsChecked: number;
  readonly versionsChecked: number;
  /** The newest stored commit, or null in an empty space. */
  readonly head: Checkpoint | null;
  /** The first one found. */
  readonly problem: Problem | null;
}

interface Problem {
  readonly commitNumber: number | null;
  readonly recordId: string | null;
  readonly message: string;
}

export async function verify(binding: Binding, { expect }: VerifyOptions): Promise<Verification> {
  const { access, space, store, model } = binding;
  access.require('admin', 'verify');
  access.requireSpace(space);
  const expected = expect == null ? undefined : parseCheckpoint(expect);
  const { commits, versions, head, damage } = await verifySpace(store.database, space, expected);
  const problem = damage && toProblem(model, damage);
  return { ok: !problem, commitsChecked: commits, versionsChecked: versions, head, problem };
}

export async function rebuild({ access, space, store }: Binding): Promise<number> {
  access.require('admin', 'rebuild the current tables');
  access.requireSpace(space);
  return rebuildCurrent(store.database, space);
}

function parseCheckpoint({ number, hash }: { number: unknown; hash: unknown }): Checkpoint {
  const commit = parsing('expect.number', () => parseCommitNumber(number));
  if (commit < 1) throw badInput('expect.number: commits count from 1.');
  if (typeof hash !== 'string' || !/^[\da-f]{64}$/i.test(hash)) {
    throw badInput("expect.hash: expected a commit's hash, which is 64 hexadecimal digits.");
  }
  return { number: commit, hash: hash.toLowerCase() };
}

function toProblem(model: Model, { place: { commit, table, key }, message }: Damage): Problem {
  const commitNumber = commit ?? null;
  if (table === undefined || key === undefined) return { commitNumber, recordId: null, message };
  const entity = model.entities.find((each) => each.table === table);
  const recordId = entity ? liveId(entity, key) : null;
  return { commitNumber, recordId, message: `${recordId ?? `Key "${key}" of table "${table}"`}: ${message}` };
}
