import type { Entity } from '../model/entity';
import { AnnalsError, badInput } from '../model/errors';
import { liveId, parseIdOf } from '../model/ids';
import { checkJsonDepth } from '../model/json';
import type { Limits } from '../model/limits';
import { groupBy } from '../store/group-by';
import { parseChange, type Change, type WantedReference } from '../store/write/change';
import type { CommitOptions } from '../store/write/commit-details';
import type { Draft, NewVersion } from '../store/write/draft';
import { Parts } from '../store/write/parts';
import { periodOf } from '../store/write/plan-change';
import { SourceLines, type SourceLine } from '../store/write/source-lines';
import { overlaps } from '../time/period';
import type { Binding } from './binding';
import { commitResult } from './results';
import type { Commit } from './revisions';

export interface BulkRow {
  /** Where it is in its source. Errors quote it, and it must rise from row to row. */
  readonly line: number;
  readonly key: unknown;
  /** An omitted field carries forward. */
  readonly values: Record<string, unknown>;
  readonly valid?: { readonly from?: unknown; readonly to?: unknown };
}

export interface Bulk {
  readonly entity: Entity;
  readonly rows: AsyncIterable<BulkRow> | Iterable<BulkRow>;
  /** Also deletes the records that exist now and that no row names. */
  readonly sync?: boolean;
}

interface Counts {
  created: number;
  updated: number;
  deleted: number;
  unchanged: number;
}

export interface BulkResult extends Readonly<Counts> {
  readonly commit: Commit | null;
}

const PART_SIZE = 1000;
const MAX_PROBLEMS = 20;

/** Writes any number of rows as one commit, in constant memory. It holds the space's lock throughout. */
export async function writeBulk(
  binding: Binding,
  bulk: Bulk,
  options: Omit<CommitOptions, 'idempotencyKey'> = {},
): Promise<BulkResult> {
  binding.access.require('admin', 'import');
  let counts!: Counts;
  const derive = async (_: unknown, draft: Draft): Promise<Change[]> => {
    counts = await new BulkWrite(draft, bulk).run();
    return [];
  };
  const { commit } = commitResult(...(await binding.write({ changes: [], derive }, options)));
  return { commit, ...counts };
}

class BulkWrite {
  private readonly counts = { created: 0, updated: 0, deleted: 0, unchanged: 0 };
  private readonly parts: Parts;
  private readonly lines: SourceLines;
  /** Once there is one, nothing more is written, but reading goes on so that several can be reported. */
  private readonly problems: { line: number; text: string }[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly bulk: Bulk,
  ) {
    this.parts = new Parts(draft, bulk.entity);
    this.lines = new SourceLines(draft.workspace.transaction, draft.workspace.space);
  }

  async run(): Promise<Counts> {
    let rows: BulkRow[] = [];
    let empty = true;
    for await (const row of this.bulk.rows) {
      empty = false;
      if (rows.push(row) < PART_SIZE) continue;
      await this.write(rows);
      rows = [];
      if (this.problems.length >= MAX_PROBLEMS) break;
    }
    await this.write(rows);
    if (this.problems.length > 0) throw refusal(this.problems);
    if (this.bulk.sync) {
      if (empty) throw badInput('There are no rows, so a sync would delete every record. Check the source.');
      await this.deleteAbsent();
    }
    await this.parts.finish().catch((error: unknown) => this.blame(error));
    await this.lines.clear();
    return this.counts;
  }

  private async write(rows: readonly BulkRow[]): Promise<void> {
    const { draft, problems } = this;
    const parsed = rows.flatMap((row): (SourceLine & { change: Change })[] => {
      try {
        const change = toChange(draft.workspace.limits, this.bulk.entity, row);
        return [{ change, key: change.key, period: periodOf(change, draft.at), line: row.line }];
      } catch (error) {
        if (!(error instanceof AnnalsError)) throw error;
        problems.push({ line: row.line, text: error.message });
        return [];
      }
    });
    if (parsed.length === 0) return;
    for (const { key, line, firstLine } of await this.lines.add(parsed)) {
      problems.push({
        line,
        text: `the key ${JSON.stringify(key)} is a duplicate of line ${firstLine}. Keep one of them.`,
      });
    }
    if (problems.length > 0) return;

    const versions = await this.parts
      .add(parsed.map(({ change }) => change))
      .catch((error: unknown) => this.blame(error, parsed));
    this.count(parsed, versions);
  }

  /** A row counts once, even where valid time gives it several versions. */
  private count(rows: readonly SourceLine[], versions: readonly NewVersion[]): void {
    const byKey = groupBy(versions, ({ key }) => key);
    for (const { key, period } of rows) {
      const own = byKey.get(key)?.filter((version) => overlaps(version.period, period)) ?? [];
      this.counts[
        own.length === 0
          ? 'unchanged'
          : own.every(({ operation }) => operation === 'CREATE')
            ? 'created'
            : 'updated'
      ]++;
    }
  }

  private async deleteAbsent(): Promise<void> {
    const { entity } = this.bulk;
    for (let after: string | undefined = ''; after !== undefined;) {
      const { keys, last }: { keys: string[]; last?: string } = await this.lines.absent(
        entity,
        after,
        PART_SIZE,
        this.draft.at,
      );
      if (keys.length > 0) await this.parts.add(keys.map((key) => parseChange('delete', entity, { key })));
      this.counts.deleted += keys.length;
      after = last;
    }
  }

  /** Throws an error again, with the line of the row that it is about. */
  private async blame(error: unknown, rows: readonly SourceLine[] = []): Promise<never> {
    if (!(error instanceof AnnalsError) || this.draft.workspace.transaction.broken) throw error;
    const { entity } = this.bulk;
    const { change, referencedBy, recordId, ...details } = error.details;
    const id = String(referencedBy ?? recordId);
    const ours = id.startsWith(liveId(entity, ''));
    const line =
      typeof change === 'number'
        ? rows[change]?.line
        : ours
          ? await this.lines.lineOf(parseIdOf(entity, id).key)
          : undefined;
    if (line === undefined) throw error;
    throw new AnnalsError(error.code, `Line ${line}: ${error.message.replace(/^changes\[\d+\]: /, '')}`, {
      ...details,
      recordId,
      lines: [line],
    });
  }
}

/** A put that keeps what the row leaves out, and the pins whose versions it does not name. */
function toChange(limits: Limits, entity: Entity, { key, values, valid }: BulkRow): Change {
  const change = parseChange('update', entity, { key: key ?? '', values, valid });
  const given = { ...change.values };
  for (const field of entity.fields) {
    if (field.kind === 'value') checkJsonDepth(limits, field.name, given[field.name]);
    else if (given[field.name])
      given[field.name] = { ...(given[field.name] as WantedReference), allowStale: true, keepsPin: true };
  }
  const keeps = entity.fields.filter(({ name }) => given[name] === undefined);
  return { ...change, verb: 'put', values: given, keeps: keeps.length > 0 ? keeps : undefined };
}

function refusal(problems: readonly { line: number; text: string }[]): AnnalsError {
  const first = problems.toSorted((a, b) => a.line - b.line).slice(0, MAX_PROBLEMS);
  const more = problems.length >= MAX_PROBLEMS ? '\nThere may be more.' : '';
  const message = `${first.map(({ line, text }) => `Line ${line}: ${text}`).join('\n')}${more}`;
  return badInput(message, { lines: first.map(({ line }) => line) });
}
