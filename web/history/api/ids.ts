export const liveId = (entity: string, key: string): string =>
  `${entity}:${key.replace(/[%@]/g, encodeURIComponent)}`;

export function parseId(id: string): { entity: string; key: string } {
  const [, entity = '', key = ''] = /^([^:]*):([^@]*)/.exec(id) ?? [];
  return { entity, key: key.replace(/%25|%40/g, decodeURIComponent) };
}
