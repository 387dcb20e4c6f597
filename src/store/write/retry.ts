import { createHash, createHmac } from 'node:crypto';
import { canonicalJson } from '../../model/json';
import type { Change } from './change';
import type { Write } from './plan-commit';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;

/** Makes a write recognisable, if it has an idempotency key. A dry run neither uses nor uses up its key. */
export function retriable(write: Write): Write {
  const { idempotencyKey, author, dryRun } = write.details;
  if (idempotencyKey === undefined || dryRun) return write;
  const id = createHash('sha256')
    .update(canonicalJson([author, idempotencyKey]))
    .digest('hex');
  const fingerprint = createHmac('sha256', idempotencyKey).update(canonicalRequest(write)).digest('hex');
  const changes = write.changes.map((change) => ({ ...change, receiptId: id }));
  return { ...write, changes, retry: { id, fingerprint } };
}

/** Each attempt generates other keys, so their positions stand in for them. JSON never holds a raw NUL. */
function canonicalRequest(write: Write): string {
  const { request, proposed: changes = write.changes } = write;
  const { reason, metadata, at } = write.details;
  const plain = JSON.stringify(
    { changes: changes.map(asAsked), request, reason, metadata, at },
    (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value),
  );
  const positions = new Map(
    changes.flatMap(({ key, keyIsGenerated }, index) => (keyIsGenerated ? [[key, `\0${index}`]] : [])),
  );
  return canonicalJson(JSON.parse(plain)).replace(UUID, (uuid) => positions.get(uuid) ?? uuid);
}

function asAsked({ verb, entity, key, values, expectedVersion, merge, valid }: Change): object {
  return { verb, entity: entity.name, key, values, expectedVersion, merge, valid };
}
