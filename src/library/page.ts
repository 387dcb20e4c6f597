import type { Slice } from '../store/read/window';

export interface PageInfo {
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  readonly startCursor: string | null;
  readonly endCursor: string | null;
}

/** One page of a list, shaped like a Relay connection. Cursors and the count cost nothing until asked for. */
export interface Page<Node> {
  readonly nodes: Node[];
  readonly edges: { readonly cursor: string; readonly node: Node }[];
  readonly pageInfo: PageInfo;
  /** The size of the whole list, whatever the cursors. */
  totalCount(): Promise<number>;
}

interface PageSource<Row, Node> {
  node(row: Row): Node;
  cursor(row: Row): string;
  count(): Promise<number>;
}

export function toPage<Row, Node>(slice: Slice<Row>, source: PageSource<Row, Node>): Page<Node> {
  return new LazyPage(slice, source);
}

class LazyPage<Row, Node> implements Page<Node> {
  readonly nodes: Node[];
  readonly #slice: Slice<Row>;
  readonly #source: PageSource<Row, Node>;

  constructor(slice: Slice<Row>, source: PageSource<Row, Node>) {
    this.nodes = slice.rows.map((row) => source.node(row));
    this.#slice = slice;
    this.#source = source;
  }

  get edges(): Page<Node>['edges'] {
    return this.#slice.rows.map((row, index) => ({
      cursor: this.#source.cursor(row),
      node: this.nodes[index]!,
    }));
  }

  get pageInfo(): PageInfo {
    const { rows, hasNextPage, hasPreviousPage } = this.#slice;
    const cursor = (row: Row | undefined): string | null => (row ? this.#source.cursor(row) : null);
    return { hasNextPage, hasPreviousPage, startCursor: cursor(rows[0]), endCursor: cursor(rows.at(-1)) };
  }

  totalCount(): Promise<number> {
    return this.#source.count();
  }
}
