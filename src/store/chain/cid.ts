import type { Content } from '../../model/content';
import type { Entity } from '../../model/entity';
import { canonicalContentOf } from './seal';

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
    await sha256.digest(Buffer.from(canonicalContentOf(entity, content))),
  ).toString();
}
