import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type EmbeddedDatabase, startEmbeddedDatabase } from '../../src/server/embedded/embedded-database';

export const CHECKOUT = path.resolve(__dirname, '../..');

/** A 0700 directory for one embedded cluster, with the means to end everything that opened it. */
export class EmbeddedSandbox {
  readonly home = mkdtempSync(path.join(os.tmpdir(), 'annals embedded '));
  readonly dataDir = path.join(this.home, '.annals');
  readonly pidFile = this.file('data/postmaster.pid');
  private readonly databases: EmbeddedDatabase[] = [];
  private readonly children: ChildProcess[] = [];

  file(name: string): string {
    return path.join(this.dataDir, 'postgres', name);
  }

  postmasterPid(): number {
    return parseInt(readFileSync(this.pidFile, 'utf8'));
  }

  async open(): Promise<EmbeddedDatabase> {
    const database = await startEmbeddedDatabase({ dataDir: this.dataDir });
    this.databases.push(database);
    return database;
  }

  /** Opens the cluster from another process, which leads its own process group as a terminal's job does. */
  spawnHolder(wrapper: string[] = [], checkout = CHECKOUT): ChildProcess {
    const holder = path.join(checkout, 'test/support/embedded-holder.ts');
    const tsx = path.join(checkout, path.relative(CHECKOUT, require.resolve('tsx')));
    const [command, ...args] = [...wrapper, process.execPath, '--import', tsx, holder, this.dataDir];
    const child = spawn(command!, args, {
      cwd: this.home,
      detached: true,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.children.push(child);
    return child;
  }

  async remove(): Promise<void> {
    for (const child of this.children) await end(child, 'SIGKILL');
    for (const database of this.databases) await database.stop();
    if (existsSync(this.pidFile)) await (await this.open()).stop();
    await rm(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

export async function urlsOf(holder: ChildProcess): Promise<Omit<EmbeddedDatabase, 'stop'>> {
  for await (const line of createInterface(holder.stdout!)) return JSON.parse(line);
  throw new Error('The process ended without opening the database.');
}

/** Signals a child's whole process group, as a terminal does, and gives its exit code. */
export async function end(child: ChildProcess, signal: NodeJS.Signals): Promise<number | null> {
  if (child.exitCode === null && child.signalCode === null) {
    process.kill(-child.pid!, signal);
    await once(child, 'exit');
  }
  return child.exitCode;
}

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  for (let attempt = 0; !(await condition()); attempt++) {
    if (attempt === 6000) throw new Error(`Gave up waiting for ${condition.toString()}`);
    await sleep(10);
  }
}
