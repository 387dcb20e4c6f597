export function percentile(values: readonly number[], share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = (sorted.length - 1) * share;
  const [below, above] = [sorted[Math.floor(position)]!, sorted[Math.ceil(position)]!];
  return below + (above - below) * (position % 1);
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** Measures each entrant once a round, with a different one first each time. Returns each entrant's results. */
export async function interleave<T, R>(
  entrants: readonly T[],
  rounds: number,
  measure: (entrant: T, round: number) => Promise<R>,
): Promise<R[][]> {
  const results = entrants.map((): R[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const turn of entrants.keys()) {
      const index = (turn + round) % entrants.length;
      results[index]!.push(await measure(entrants[index]!, round));
    }
  }
  return results;
}
