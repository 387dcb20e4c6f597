import { Client } from 'pg';

export interface SentStatement {
  text: string;
  values: unknown[];
}

/** A wake-up follows an earlier write in its own time, and belongs to no request. */
export const isWakeUp = (text: string) => text.includes('pg_notify');

/** Every SQL statement that this test file's process sends while `work` runs, seen at the driver. */
export async function statementsOf(work: () => Promise<unknown>): Promise<SentStatement[]> {
  const spy = jest.spyOn(Client.prototype, 'query');
  try {
    await work();
    return (spy.mock.calls as any[][])
      .map(([query, values]) =>
        typeof query === 'string'
          ? { text: query, values: Array.isArray(values) ? values : [] }
          : { text: query.text, values: query.values ?? [] },
      )
      .filter(({ text }) => !isWakeUp(text) && text !== 'SET jit = off');
  } finally {
    spy.mockRestore();
  }
}

export async function countStatements(work: () => Promise<unknown>): Promise<number> {
  return (await statementsOf(work)).length;
}
