import type { Api } from '../../support/api';
import { writerOn } from '../write/clinic-writes';

export const month = (number: number) => `2025-${String(number).padStart(2, '0')}-01T00:00:00.000000Z`;
export const months = (from: number, to?: number) => ({
  valid: { from: month(from), to: to === undefined ? null : month(to) },
});

/** A fresh space, with short ways to set history up and to look at it. */
export function historySpace(api: Api) {
  const space = writerOn(api);
  const mutation = (call: string) =>
    `mutation { it: ${call} { commit { number } outcomes { recordId operation version } } }`;
  return {
    ...space,
    commit: (collect: (changes: any) => unknown) => space.session.commitChanges(collect),
    run: async (call: string) => (await space.data(mutation(call))).it,
    refused: (call: string) => space.error(mutation(call)),
    /** A rate's amount and currency at the start of each of the first six months. */
    async prices(key: string) {
      const reads = [1, 2, 3, 4, 5, 6].map(
        (n) => `m${n}: billingRate(key: "${key}", validAt: "${month(n)}") { amount currency }`,
      );
      const rates = Object.values<any>(await space.data(`{ ${reads.join(' ')} }`));
      return rates.map((rate) => (rate ? `${rate.amount}${rate.currency}` : '-')).join(' ');
    },
  };
}
