import DataLoader from 'dataloader';
import { In, type DataSource } from 'typeorm';
import { Rate, type Doctor } from './entities';
import type { Tables } from './tables';

type Loader<T> = DataLoader<string, T | undefined>;

/** One request's loaders. */
export class Context {
  readonly rates: Loader<Rate>;
  private readonly doctorsByCommit = new Map<number | undefined, Loader<Doctor>>();

  constructor(
    dataSource: DataSource,
    readonly tables: Tables,
  ) {
    this.rates = loader((keys) => dataSource.manager.findBy(Rate, { key: In(keys) }));
  }

  doctors(asOf: number | undefined): Loader<Doctor> {
    const doctors = this.doctorsByCommit.get(asOf) ?? loader((keys) => this.tables.doctors(keys, asOf));
    this.doctorsByCommit.set(asOf, doctors);
    return doctors;
  }
}

function loader<T extends { key: string }>(find: (keys: readonly string[]) => Promise<T[]>): Loader<T> {
  return new DataLoader(async (keys) => {
    const found = new Map((await find(keys)).map((row) => [row.key, row]));
    return keys.map((key) => found.get(key));
  });
}
