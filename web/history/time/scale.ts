interface Scale {
  readonly start: number;
  readonly end: number;
  /** Where an instant lies, from 0 to 1. */
  at(milliseconds: number): number;
  invert(fraction: number): number;
}

/** A linear scale over some instants, with a share of their range added at the end. */
export function scaleOver(instants: number[], margin = 0): Scale {
  const start = Math.min(...instants);
  const length = Math.max(Math.max(...instants) - start, 1) * (1 + margin);
  return {
    start,
    end: start + length,
    at: (milliseconds) => Math.min(Math.max((milliseconds - start) / length || 0, 0), 1),
    invert: (fraction) => Math.round(start + fraction * length),
  };
}

export const percent = (fraction: number): string => `${(fraction * 100).toFixed(2)}%`;
