import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { Annals } from '../../src/index';
import { exportRecords } from '../../src/transfer/export';
import { importRecords } from '../../src/transfer/import';
import { fromFile, type Opener } from '../../src/transfer/read-file';

/** Import and export for one entity in one space. */
export function transferOf(annals: Annals, space: string, name: string) {
  const entity = annals.model.entity(name);
  const from = (open: Opener, options = {}) =>
    importRecords(annals.bind({ space }), open, { entity, ...options });
  const exported = async (options = {}) => {
    const stream = new PassThrough();
    const [content] = await Promise.all([
      text(stream),
      exportRecords(annals.bind({ space }), { entity, ...options }, stream),
    ]);
    return content;
  };
  return {
    from,
    exported,
    load: (content: string, options = {}) =>
      from(fromFile(Readable.from([Buffer.from(content)]), options), options),
    records: async (options = {}) =>
      (await exported({ ...options, format: 'jsonl' }))
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
  };
}
