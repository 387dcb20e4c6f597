import type { Api } from '../../support/api';

const PAYLOAD = '{ record { id key version } commit { number at } outcomes { recordId operation version } }';

/** A fresh space. `write` and `refused` take one mutation field, without its selection. */
export function writerOn(api: Api, headers?: Record<string, string>) {
  const space = api.space(undefined, headers);
  const mutation = (call: string) =>
    `mutation { it: ${call} ${call.startsWith('commitChanges') ? '{ commit { number } outcomes { version } }' : PAYLOAD} }`;
  const read = async (field: string) => (await space.data(`{ it: ${field} }`)).it;
  return {
    ...space,
    read,
    write: async (call: string) => (await space.data(mutation(call))).it,
    refused: (call: string) => space.error(mutation(call)),
    log: async () => (await read('commits { nodes { number } }')).nodes.map(({ number }) => number),
  };
}

export const put = (key: string, fields = 'name: "A"', more = '') =>
  `putDoctor(key: "${key}", input: { ${fields} } ${more})`;
