import { EARLIEST, later, type Instant } from '../../time/instant';
import { overlay, type Span, type Timeline } from '../../time/timeline';
import type { Queryable } from '../database';
import { versionsTable, VIA } from '../sql/names';
import { rowsOf } from './cursor';
import { exactPeriodSql } from './exact-values';
import type { StoredTable } from './stored-tables';

/** A row that a current table should have. Its value is the version; without valid time it spans all time. */
export interface CurrentRow extends Span<number> {
  readonly key: string;
}

type Row = [key: string, version: number, hasContent: boolean, from: Instant | null, to: Instant | null];

const MAX_SPANS = 4000;

/** Replays a table's versions, and gives the rows of its current table in order of key and time. */
export async function* deriveCurrent(
  transaction: Queryable,
  space: string,
  stored: StoredTable,
): AsyncGenerator<CurrentRow, undefined> {
  const versions = (condition: string, ...values: string[]): AsyncGenerator<Row> =>
    rowsOf<Row>(transaction, {
      text: `SELECT key, version, ${VIA.content}, ${exactPeriodSql(stored, 'v')} FROM ${versionsTable(stored)} v
        WHERE space = $1 ${condition} ORDER BY key, version`,
      values: [space, ...values],
    });

  async function* finish(first: Replay): AsyncGenerator<CurrentRow> {
    const { key } = first;
    let replay = first;
    while (replay.end !== null) {
      // The last span may have been cut short by the stretch's end, so it is carried into the next.
      const carried = replay.spans.at(-1)?.to === replay.end ? replay.spans.at(-1)! : undefined;
      for (const span of replay.spans) if (span !== carried) yield { key, ...span };
      const next = new Replay(key, replay.end, carried);
      const rest = versions('AND key = $2 AND (valid_to IS NULL OR valid_to > $3)', key, replay.end);
      for await (const row of rest) next.apply(row);
      replay = next.joined();
    }
    for (const span of replay.spans) yield { key, ...span };
  }

  let replay: Replay | undefined;
  for await (const row of versions('')) {
    if (replay && replay.key !== row[0]) {
      yield* finish(replay);
      replay = undefined;
    }
    (replay ??= new Replay(row[0], EARLIEST)).apply(row);
  }
  if (replay) yield* finish(replay);
}

/**
 * One record's timeline over a stretch of valid time. The stretch shrinks whenever it holds too many spans,
 * and the rest is left to another pass, so memory is bounded however many spans a record has.
 */
class Replay {
  spans: Timeline<number> = [];
  end: Instant | null = null;

  constructor(
    readonly key: string,
    private readonly start: Instant,
    private readonly carried?: Span<number>,
  ) {}

  apply([, version, hasContent, validFrom, validTo]: Row): void {
    const from = later(validFrom ?? EARLIEST, this.start);
    const to = this.end !== null && (validTo === null || validTo > this.end) ? this.end : validTo;
    if (to !== null && to <= from) return;
    this.spans = overlay(this.spans, { from, to }, hasContent ? version : null);
    if (this.spans.length <= MAX_SPANS) return;
    this.end = this.spans[MAX_SPANS]!.from;
    this.spans = this.spans.slice(0, MAX_SPANS);
  }

  /** Puts the span that the stretch before ended with in front, as one with the first if that continues it. */
  joined(): this {
    const { carried } = this;
    const [first, ...rest] = this.spans;
    if (!carried) return this;
    const continues = first?.value === carried.value && first.from === carried.to;
    this.spans = continues ? [{ ...first, from: carried.from }, ...rest] : [carried, ...this.spans];
    return this;
  }
}
