import { badInput } from '../../model/errors';
import type { Json } from '../../model/json';
import type { Instant } from '../../time/instant';
import type { Queryable } from '../database';

/** What lets a later attempt at a write be recognised. Both parts are hex. */
export interface Retry {
  /** Names the caller's idempotency key without revealing it. */
  readonly id: string;
  /** Keyed by the idempotency key, which is stored nowhere, so that erased content cannot be guessed from it. */
  readonly fingerprint: string;
}

/** What it takes to answer a write again. It holds no content, so an erasure has nothing to clear here. */
export interface Receipt extends Retry {
  readonly commit: number | null;
  readonly answer: {
    /** The time that the write was planned at. */
    readonly at: Instant;
    /** The key of the first change's record, if it was generated. */
    readonly key?: string;
    /** What the write's effect returned. */
    readonly effect?: Json;
  };
}

const SELECT = `SELECT json_build_object('id', ask.id, 'fingerprint', encode(r.fingerprint, 'hex'),
    'commit', r.commit_number, 'answer', r.answer)::text
  FROM unnest($2::text[]) AS ask(id), LATERAL (
    SELECT * FROM annals.receipts WHERE space = $1 AND id = decode(ask.id, 'hex') LIMIT 1) r`;

const INSERT = `INSERT INTO annals.receipts (space, id, fingerprint, commit_number, answer)
  SELECT $1, decode(id, 'hex'), decode(fingerprint, 'hex'), "commit", answer
  FROM json_to_recordset($2::json) AS given(id text, fingerprint text, "commit" bigint, answer jsonb)`;

/** The receipts of one group. The commit lock is held, so no other process can add one meanwhile. */
export class Receipts {
  private readonly known = new Map<string, Receipt | undefined>();
  private readonly added: Receipt[] = [];

  constructor(
    private readonly transaction: Queryable,
    private readonly space: string,
  ) {}

  async load(ids: readonly string[]): Promise<void> {
    const missing = [...new Set(ids)].filter((id) => !this.known.has(id));
    if (missing.length === 0) return;
    const rows = await this.transaction.rows<[string]>({ text: SELECT, values: [this.space, missing] });
    for (const id of missing) this.known.set(id, undefined);
    for (const [json] of rows) {
      const receipt = JSON.parse(json) as Receipt;
      this.known.set(receipt.id, receipt);
    }
  }

  /** The receipt of an earlier attempt, if there was one. */
  async find({ id, fingerprint }: Retry): Promise<Receipt | undefined> {
    await this.load([id]);
    const receipt = this.known.get(id);
    if (!receipt || receipt.fingerprint === fingerprint) return receipt;
    throw badInput('idempotencyKey: it was used for a different request. Give each new request a new key.');
  }

  add(receipt: Receipt): void {
    this.known.set(receipt.id, receipt);
    this.added.push(receipt);
  }

  async store(): Promise<void> {
    if (this.added.length === 0) return;
    await this.transaction.rows({ text: INSERT, values: [this.space, JSON.stringify(this.added)] });
  }
}
