import type { Reader } from './read/reader';
import type { Window } from './read/window';

export interface TagRow {
  readonly name: string;
  readonly commit: number;
}

const SELECT = 'SELECT t.name, t.commit_number::float8 FROM annals.tags t';

export async function selectTag({ primary, space }: Reader, name: string): Promise<TagRow | null> {
  const [row] = await primary.rows<[string, number]>({
    text: `${SELECT} WHERE space = $1 AND name = $2`,
    values: [space, name],
  });
  return row ? { name, commit: row[1] } : null;
}

export async function selectTags(reader: Reader, window: Window): Promise<TagRow[]> {
  const statement = reader.statement();
  const rows = await reader.primary.rows<[string, number]>(
    statement.sql(`${SELECT} WHERE t.space = ${statement.space} AND ${window.sql(statement, 't')}`),
  );
  return rows.map(([name, commit]) => ({ name, commit }));
}

export async function countTags({ primary, space }: Reader): Promise<number> {
  const rows = await primary.rows<[number]>({
    text: 'SELECT count(*)::int FROM annals.tags WHERE space = $1',
    values: [space],
  });
  return rows[0]![0];
}

/** Returns false if the name is taken. */
export async function insertTag(
  { primary, space }: Reader,
  { name, commit }: TagRow,
  author: string | null,
): Promise<boolean> {
  const rows = await primary.rows({
    text: `INSERT INTO annals.tags (space, name, commit_number, author) VALUES ($1, $2, $3, $4)
      ON CONFLICT DO NOTHING RETURNING name`,
    values: [space, name, commit, author],
  });
  return rows.length > 0;
}
