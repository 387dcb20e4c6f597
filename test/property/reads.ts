// Each read is a GraphQL query beside the answer that the reference gives to it.
import type { Reference, Type, Version, Viewpoint } from './reference';
import { KEYS } from './writes';

const RELATIONS = ['writer', 'signer', 'editor'];
const TYPES: Type[] = ['Author', 'Book', 'Credit'];

export const STATE = `query ($asOf: AsOf) {
  ${KEYS.map((key) => `${key}: record(id: "Author:${key}", asOf: $asOf) { ...author }`).join(' ')}
  authors(asOf: $asOf, orderBy: { key: ASC }) { nodes {
    ...author
    books(orderBy: { key: ASC }) { nodes { key version } }
    credited(orderBy: { key: ASC }) { nodes { key version } }
  } }
  books(asOf: $asOf, orderBy: { key: ASC }) { nodes {
    key version rank
    ${RELATIONS.map(
      (name) => `${name} { ...author } ${name}Ref { key pinnedVersion stale }
        ${name}Latest: ${name}(revision: LATEST) { version }
        ${name}Written: ${name}(revision: AS_WRITTEN) { version }`,
    ).join(' ')}
  } }
  ranked: books(asOf: $asOf, where: { not: { rank: { eq: 2 } } }, orderBy: [{ rank: DESC }, { key: ASC }], first: 2) { ...keys }
  edited: books(asOf: $asOf, where: { or: [{ editor: { rank: { gt: 1 } } }, { signerRef: { stale: true } }] }, orderBy: { key: ASC }) { ...keys }
  cited: authors(asOf: $asOf, where: { credited: { some: { rank: { isNull: false } } } }, orderBy: { key: ASC }) { nodes { key } }
}
fragment author on Author { key version name rank commit { number } }
fragment keys on BookConnection { totalCount nodes { key } }`;

export function stateAt(reference: Reference, viewpoint: Viewpoint) {
  const all = (type: Type) => reference.all(type, viewpoint);
  const authorAt = (key: string, at = viewpoint) => reference.at('Author', key, at);
  const target = (ref: any, at = viewpoint) =>
    ref?.pinnedVersion ? reference.history('Author', ref.key)[ref.pinnedVersion - 1] : authorAt(ref?.key, at);
  const stale = (ref: any) =>
    Boolean(ref?.pinnedVersion && authorAt(ref.key) && authorAt(ref.key) !== target(ref));
  const credited = ({ key }: Version) =>
    all('Book').filter((book) =>
      all('Credit').some(({ content }) => content!.author.key === key && content!.book.key === book.key),
    );
  const relationOf = ({ content, commit }: Version, name: string) => ({
    [name]: authorOf(target(content![name])),
    [`${name}Ref`]: content![name] && { ...content![name], stale: stale(content![name]) },
    [`${name}Latest`]: versionOf(authorAt(content![name]?.key)),
    [`${name}Written`]: versionOf(authorAt(content![name]?.key, { commit })),
  });
  // Null sorts above every value.
  const rankOf = ({ content }: Version) => content!.rank ?? 99;
  const ranked = all('Book')
    .filter((book) => rankOf(book) !== 2)
    .sort((a, b) => rankOf(b) - rankOf(a));
  const edited = all('Book').filter(
    ({ content }) => target(content!.editor)?.content!.rank > 1 || stale(content!.signer),
  );

  return {
    ...Object.fromEntries(KEYS.map((key) => [key, authorOf(authorAt(key))])),
    authors: {
      nodes: all('Author').map((row) => ({
        ...authorOf(row),
        books: versionsOf(all('Book').filter(({ content }) => content!.writer?.key === row.key)),
        credited: versionsOf(credited(row)),
      })),
    },
    books: {
      nodes: all('Book').map((row) =>
        Object.assign(
          { key: row.key, version: row.version, rank: row.content!.rank },
          ...RELATIONS.map((name) => relationOf(row, name)),
        ),
      ),
    },
    ranked: { totalCount: ranked.length, ...keysOf(ranked.slice(0, 2)) },
    edited: { totalCount: edited.length, ...keysOf(edited) },
    cited: keysOf(all('Author').filter((row) => credited(row).some(({ content }) => content!.rank !== null))),
  };
}

const RECORDS = TYPES.flatMap((type) => KEYS.map((key) => [type, key] as const));

export const HISTORIES = `query ($asOf: AsOf) {
  ${RECORDS.map(([type, key]) => `${type}${key}: history(id: "${type}:${key}", asOf: $asOf, first: 100) { ...revisions }`).join(' ')}
}
fragment revisions on RevisionConnection { nodes { version operation commit { number } record { version } } }`;

export function historiesAt(reference: Reference, viewpoint: Viewpoint) {
  return Object.fromEntries(
    RECORDS.map(([type, key]) => {
      const nodes = reference
        .history(type, key)
        .filter(({ commit }) => commit <= viewpoint.commit)
        .map(({ version, operation, commit, content }) => ({
          version,
          operation,
          commit: { number: commit },
          record: content && { version },
        }));
      return [type + key, { nodes }];
    }),
  );
}

const authorOf = (row?: Version) =>
  row ? { key: row.key, version: row.version, ...row.content, commit: { number: row.commit } } : null;
const versionOf = (row?: Version) => (row ? { version: row.version } : null);
const versionsOf = (rows: Version[]) => ({ nodes: rows.map(({ key, version }) => ({ key, version })) });
const keysOf = (rows: Version[]) => ({ nodes: rows.map(({ key }) => ({ key })) });
