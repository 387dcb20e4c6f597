import os from 'node:os';
import { Client } from 'pg';
import {
  startEmbeddedDatabase,
  type EmbeddedDatabase,
} from '../../../dist/src/server/embedded/embedded-database';

export const SETTINGS = {
  fsync: 'on',
  synchronous_commit: 'on',
  shared_buffers: `${Math.min(2048, Math.floor(os.totalmem() / 2 ** 22))}MB`,
  work_mem: '32MB',
  maintenance_work_mem: '256MB',
  max_wal_size: '4GB',
  checkpoint_timeout: '30min',
  random_page_cost: 1.1,
};

export interface Database {
  readonly name: string;
  readonly ownerUrl: string;
  readonly serverUrl: string;
  readonly superuserUrl: string;
}

export async function query<T extends object>(url: string, sql: string): Promise<T[]> {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query<T>(sql)).rows;
  } finally {
    await client.end();
  }
}

/** The one PostgreSQL that every server uses. Database names come only from the benchmark's own code. */
export class Cluster {
  private constructor(
    readonly folder: string,
    private readonly embedded: EmbeddedDatabase,
  ) {}

  static async start(folder: string): Promise<Cluster> {
    return new Cluster(folder, await startEmbeddedDatabase({ dataDir: folder, settings: SETTINGS }));
  }

  async version(): Promise<string> {
    const [row] = await this.run<{ server_version: string }>('SHOW server_version');
    return row!.server_version;
  }

  async names(): Promise<string[]> {
    const rows = await this.run<{ datname: string }>('SELECT datname FROM pg_database');
    return rows.map(({ datname }) => datname);
  }

  /** Replaces any database of this name. */
  async create(name: string, template = 'template0'): Promise<Database> {
    await this.drop(name);
    const owner = new URL(this.embedded.ownerUrl).username;
    await this.run(`CREATE DATABASE ${name} OWNER ${owner} TEMPLATE ${template} STRATEGY FILE_COPY`);
    const url = (role: Exclude<keyof Database, 'name'>): string => new URL(name, this.embedded[role]).href;
    return {
      name,
      ownerUrl: url('ownerUrl'),
      serverUrl: url('serverUrl'),
      superuserUrl: url('superuserUrl'),
    };
  }

  async rename(from: string, to: string): Promise<void> {
    await this.run(`ALTER DATABASE ${from} RENAME TO ${to}`);
  }

  async drop(name: string): Promise<void> {
    await this.run(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
  }

  stop(): Promise<void> {
    return this.embedded.stop();
  }

  private run<T extends object>(sql: string): Promise<T[]> {
    return query<T>(this.embedded.superuserUrl, sql);
  }
}
