import { Format, Presets, SingleBar, type GenericFormatter } from 'cli-progress';
import { safeText } from './output';

export interface Progress {
  /** Says how much is done, and the total if that has become known. */
  update(done: number, total?: number): void;
  /** Clears the bar. Call it before printing, and in a `finally`. */
  stop(): void;
}

/** A bar on standard error, or a count while there is no total. It is silent unless that is a terminal. */
export function startProgress(label: string, total?: number): Progress {
  if (!process.stderr.isTTY) return { update: () => undefined, stop: () => undefined };
  const format: GenericFormatter = (options, { progress, value, total: known }) =>
    known > 0
      ? `${safeText(label)} ${Format.BarFormat(progress, options)} ${Math.floor(progress * 100)}%`
      : `${safeText(label)} ${value.toLocaleString('en-US')}`;
  const bar = new SingleBar(
    { stream: process.stderr, format, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  bar.start(total ?? 0, 0);
  return {
    update(done, newTotal) {
      if (newTotal !== undefined) bar.setTotal(newTotal);
      bar.update(done);
    },
    stop: () => {
      bar.stop();
    },
  };
}
