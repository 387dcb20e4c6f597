import { setTimeout as sleep } from 'node:timers/promises';
import type { Queryable } from '../database';

export const CHANNEL = 'annals_commits';

const NOTIFY = `SELECT pg_notify('${CHANNEL}', space) FROM unnest($1::text[]) space`;
const MIN_GAP_MS = 25;

/**
 * Tells other processes which spaces have moved. NOTIFY inside a commit would make every space's commits
 * queue for one global lock, so it is sent afterwards, and one statement covers all the commits since the last.
 */
export class Notifier {
  private readonly moved = new Set<string>();
  private sending: Promise<void> | undefined;

  constructor(private readonly database: Queryable) {}

  notify(space: string): void {
    this.moved.add(space);
    this.sending ??= this.send();
  }

  async idle(): Promise<void> {
    await this.sending;
  }

  private async send(): Promise<void> {
    while (this.moved.size > 0) {
      const spaces = [...this.moved];
      this.moved.clear();
      // Followers also poll, so a lost notification only delays them.
      await this.database.rows({ text: NOTIFY, values: [spaces] }).catch(() => undefined);
      await sleep(MIN_GAP_MS);
    }
    this.sending = undefined;
  }
}
