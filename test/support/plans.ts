import { Client, escapeLiteral } from 'pg';
import type { SentStatement } from './statements';

export const PLAN_MODES = ['force_custom_plan', 'force_generic_plan'];

const literal = (value: unknown): string =>
  escapeLiteral(
    Array.isArray(value) ? `{${value.map((item) => JSON.stringify(item)).join()}}` : String(value),
  );

/** The rows that a plan's scans handled, and the pages that it touched, which also shows skipped index entries. */
export async function workOf(url: string, { text, values }: SentStatement, planMode: string) {
  const client = new Client(url);
  await client.connect();
  try {
    await client.query(`SET plan_cache_mode = ${planMode}; PREPARE measured AS ${text}`);
    const explain = `EXPLAIN (ANALYZE, BUFFERS, FORMAT JSON) EXECUTE measured(${values.map(literal).join()})`;
    await client.query(explain);
    const plan = (await client.query(explain)).rows[0]['QUERY PLAN'][0].Plan;
    const rowsIn = (node: any): number =>
      Math.max(
        (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'],
        ...(node.Plans ?? []).map(rowsIn),
      );
    return { rows: rowsIn(plan), pages: plan['Shared Hit Blocks'] + plan['Shared Read Blocks'], plan };
  } finally {
    await client.end();
  }
}
