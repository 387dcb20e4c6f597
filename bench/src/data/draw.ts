export const VERSIONS = 10;
export const RATES = 100;
export const COMMIT_SIZE = 1000;

const START = Date.UTC(2030, 0, 1);
const MINUTES_IN_YEAR = 365 * 24 * 60;

export const keyOf = (index: number): string => String(index).padStart(7, '0');
export const instantAt = (minute: number): string => new Date(START + minute * 60_000).toISOString();

/** An inclusive range of commit numbers. */
export type Commits = readonly [first: number, last: number];

/** Seeded random values for the data set of one scale. Rooms scale too, so that pages are full at any size. */
export class Draw {
  readonly appointments: number;
  readonly doctors: number;
  readonly #rooms: number;
  #state: number;

  constructor(scale: number, seed: number) {
    this.appointments = Math.round(100_000 * scale);
    this.doctors = Math.ceil(1000 * scale);
    this.#rooms = Math.ceil(100 * scale);
    this.#state = Math.imul(seed, 0x9e3779b1);
  }

  /** A linear congruential generator, of which only the high bits are used. */
  below(bound: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  key(count = this.appointments): string {
    return keyOf(this.below(count));
  }

  room(): number {
    return this.below(this.#rooms);
  }

  /** An instant in the first `share` of the year. */
  instant(share = 1): string {
    return instantAt(this.below(MINUTES_IN_YEAR * share));
  }

  commit([first, last]: Commits): number {
    return first + this.below(last - first + 1);
  }

  notes(): string {
    return `Follow-up visit; bring the results of test ${this.below(2 ** 32)}`;
  }

  appointment(): { room: number; startsAt: string; notes: string; doctor: string; rate: string } {
    return {
      room: this.room(),
      startsAt: this.instant(),
      notes: this.notes(),
      doctor: this.key(this.doctors),
      rate: this.key(RATES),
    };
  }

  shuffledKeys(count: number): string[] {
    return Array.from({ length: count }, (_, index) => ({ index, rank: this.below(2 ** 32) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ index }) => keyOf(index));
  }
}
