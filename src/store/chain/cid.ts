import type { Content } from '../../model/content';
import { trimDecimal } from '../../model/decimal';
import type { Entity } from '../../model/entity';
import { cellsOf } from '../write/cells';
import { canonicalContent } from './canonical';
import { jsonColumnsOf } from './seal';

/** A CIDv1 of the canonical content. It has no salt, so it is never stored, and goes with an erasure. */
export async function cidOf(entity: Entity, content: Content): Promise<string> {
  // Loaded on demand: it ships only as ES modules, which would keep Annals from loading under a user's Jest.
  const [{ CID }, json, { sha256 }] = await Promise.all([
    import('multiformats/cid'),
    import('multiformats/codecs/json'),
    import('multiformats/hashes/sha2'),
  ]);
  return CID.createV1(
    json.code,
    await sha256.digest(Buffer.from(addressedContent(entity, content))),
  ).toString();
}

/** A digest pins a decimal's spelling, but 1.50 and 1.5 are equal content and so share a cid. */
function addressedContent(entity: Entity, content: Content): string {
  const cells = cellsOf(entity, content);
  for (const field of entity.fields) {
    const value = cells[field.column];
    if (field.kind === 'value' && field.type === 'decimal' && typeof value === 'string') {
      cells[field.column] = trimDecimal(value);
    }
  }
  return canonicalContent(cells, jsonColumnsOf(entity));
}
