import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { parseDecimal, trimDecimal } from '../model/decimal';
import { HIGHEST } from '../model/limits';

/** A number as it was written, which a double could round. */
export class JsonNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

const KEEPS_BOM = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

class ExactTokenizer extends Tokenizer {
  constructor() {
    super();
    // Its own decoder drops U+FEFF from inside strings, and no option changes that.
    (this as unknown as { bufferedString: { decoder: unknown } }).bufferedString.decoder = KEEPS_BOM;
  }

  protected override parseNumber(text: string): number {
    return new JsonNumber(text) as unknown as number;
  }
}

/** Parses JSON piece by piece: a series of values, or the items of a list. Bad JSON is a `RangeError`. */
export class JsonStream {
  private readonly tokenizer = new ExactTokenizer();
  private readonly parser: TokenParser;
  private readonly values: unknown[] = [];
  /** The names met in each list or object that is still open. */
  private readonly open: Set<unknown>[] = [];
  private previous: unknown;

  constructor(of: 'values' | 'items') {
    this.parser = new TokenParser({ paths: [of === 'items' ? '$.*' : '$'], keepStack: false, separator: '' });
    this.parser.onValue = ({ value }) => this.values.push(value);
    this.tokenizer.onToken = (token) => {
      this.follow(token.token);
      this.previous = token.value;
      this.parser.write(token);
    };
  }

  get insideValue(): boolean {
    return this.open.length > 0;
  }

  /** The values that this text completes. */
  write(text: string): unknown[] {
    return this.run(() => {
      this.tokenizer.write(text);
    });
  }

  end(): unknown[] {
    return this.run(() => {
      if (this.insideValue) throw new Error('it ends in the middle of a value');
      this.tokenizer.end();
    });
  }

  private follow(token: TokenType): void {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      if (this.open.push(new Set()) > HIGHEST.jsonDepth + 2) throw new Error('it nests too deeply');
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) {
      this.open.pop();
    } else if (token === TokenType.COLON) {
      const names = this.open.at(-1);
      if (names?.has(this.previous)) throw new Error(`${JSON.stringify(this.previous)} is given twice`);
      names?.add(this.previous);
    }
  }

  private run(step: () => void): unknown[] {
    try {
      step();
    } catch (error) {
      const cause = (error as Error).message.replace(/ (at (chunk )?position|in state) .*/s, '');
      throw new RangeError(`This is not valid JSON: ${cause}.`, { cause: error });
    }
    return this.values.splice(0);
  }
}

export function parseExactJson(text: string): unknown {
  const stream = new JsonStream('values');
  const values = [...stream.write(text), ...stream.end()];
  if (values.length !== 1) throw new RangeError('Expected one JSON value.');
  return values[0];
}

/** Ordinary JSON, unless that would round a number. */
export function toPlainJson(value: unknown): unknown {
  if (value instanceof JsonNumber) {
    const number = Number(value.text);
    const exact = (text: string): string => trimDecimal(parseDecimal(text));
    if (Number.isFinite(number) && exact(String(number)) === exact(value.text)) return number;
    throw new RangeError(`The number ${value.text} would lose digits inside JSON. Put it in quotes.`);
  }
  if (Array.isArray(value)) return value.map(toPlainJson);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, toPlainJson(item)]));
}
