import { AnnalsError } from '../../model/errors';

export function archivedError(horizon: number): AnnalsError {
  const message =
    `This needs content that was archived: history is whole only from commit ${horizon} on. ` +
    'Read at or after that commit, or have the archive restored.';
  return new AnnalsError('ARCHIVED', message, { horizon });
}

/** Keeps a row's outline readable, and has its content throw, so that nobody can take it for a tombstone. */
export function asArchived<Row extends { readonly content: unknown }>(row: Row, horizon: number): Row {
  return {
    ...row,
    archivedUntil: horizon,
    get content(): never {
      throw archivedError(horizon);
    },
  };
}

export function refuseArchived<Row extends { readonly archivedUntil?: number } | null>(row: Row): Row {
  if (row?.archivedUntil) throw archivedError(row.archivedUntil);
  return row;
}
