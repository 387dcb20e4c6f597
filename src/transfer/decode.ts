import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { badInput } from '../model/errors';
import { lookAhead, prepend } from './lookahead';
import type { ReadingOptions } from './source';

const MARKS = Object.entries({
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
});
const ARCHIVES = /^(504b0304|d0cf11e0|1f8b)/;
const REMEDY = 'Save it as UTF-8, or name its encoding, as in --encoding windows-1250.';

/** What other code pages, and UTF-8 with a damaged byte, look like when read as Windows-1252. */
const NOT_WESTERN = /\P{ASCII}{4}|[a-z][‚ƒ„†‡ˆ‰ŠŒŽŸ˜]|[a-z][¡-¬¯-³µ¶¸-¿×÷][a-z]|[ÂÃ][\u00a0-¿]|â€/u;

/** Gives the text for some bytes, or with none for the end. Undefined means that they are not in its encoding. */
type Decoder = (bytes?: Buffer) => string | undefined;

/** Text from bytes. Without a mark or an option, the first bytes beyond ASCII decide the encoding. */
export async function* decode(input: AsyncIterable<Buffer>, options: ReadingOptions): AsyncGenerator<string> {
  const { head, rest } = await lookAhead(input, (chunks) => Buffer.concat(chunks).length >= 4);
  const start = Buffer.concat(head);
  let encoding = declaredEncoding(start, options.encoding);
  let decoder = encoding === undefined ? undefined : decoderOf(encoding);
  let line = 1;
  const checked = (text: string | undefined): string => {
    if (text === undefined) {
      throw badInput(`The file is not ${String(encoding)} text, at or after line ${line}. ${REMEDY}`);
    }
    line += text.split('\n').length - 1;
    return text;
  };

  for await (const bytes of wholeCharacters(prepend(start, rest))) {
    if (!decoder && !isAscii(bytes)) {
      const isUtf8 = decoderOf('utf-8')(bytes) !== undefined;
      encoding = isUtf8 ? 'UTF-8' : 'UTF-8 or Windows-1252';
      decoder = isUtf8 ? decoderOf('utf-8', true) : westernDecoder();
      if (!isUtf8)
        options.onNote?.('The file is not UTF-8, so it is read as Windows-1252. --encoding sets another.');
    }
    yield checked(decoder ? decoder(bytes) : bytes.toString('latin1'));
  }
  if (decoder) yield checked(decoder());
}

/** Holds back a chunk's last bytes beyond ASCII, as half a character cannot tell UTF-8 from a code page. */
async function* wholeCharacters(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of input) {
    const bytes = Buffer.concat([held, chunk]);
    const end = Math.max(bytes.findLastIndex((byte) => byte < 0x80) + 1, bytes.length - 64);
    held = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield held;
}

function declaredEncoding(start: Buffer, given: string | undefined): string | undefined {
  const hex = start.toString('hex', 0, 4);
  if (ARCHIVES.test(hex))
    throw badInput('This is a workbook or an archive. Save or unpack it as CSV or JSON.');
  const marked = MARKS.find(([mark]) => hex.startsWith(mark))?.[1];
  if (marked ?? given) return marked ?? given;
  if (/^..00..00/.test(hex)) return 'utf-16le';
  return /^00..00/.test(hex) ? 'utf-16be' : undefined;
}

function decoderOf(encoding: string, ignoreBOM = false): Decoder {
  if (/^utf-?(8|16[lb]e)$/i.test(encoding)) {
    // These can hold U+FFFD as text, so only a decoder that throws can tell it from damage.
    const strict = new TextDecoder(encoding.replace(/^utf-?/i, 'utf-'), { fatal: true, ignoreBOM });
    return (bytes) => {
      try {
        return strict.decode(bytes, { stream: bytes !== undefined });
      } catch {
        return undefined;
      }
    };
  }
  const unknown = `--encoding: "${encoding}" is unknown. Use a name such as utf-8 or windows-1252.`;
  if (!iconv.encodingExists(encoding)) throw badInput(unknown);
  const decoder = iconv.getDecoder(encoding);
  return (bytes) => {
    const text = bytes ? decoder.write(bytes) : (decoder.end() ?? '');
    return text.includes('\ufffd') ? undefined : text;
  };
}

function westernDecoder(): Decoder {
  const decoder = decoderOf('windows-1252');
  return (bytes) => {
    const text = decoder(bytes);
    return text === undefined || NOT_WESTERN.test(text) ? undefined : text;
  };
}
