import { Client } from 'pg';

/** Runs one statement on a connection of its own, and gives the rows. */
export async function sql<Row extends object = Record<string, unknown>>(
  url: string,
  statement: string,
  values?: unknown[],
): Promise<Row[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query<Row>(statement, values)).rows;
  } finally {
    await client.end();
  }
}
