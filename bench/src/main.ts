import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Cluster, SETTINGS } from './data/cluster';
import { bulk } from './groups/bulk';
import { flat } from './groups/flat';
import type { Group } from './groups/group';
import { past, reads } from './groups/reads';
import { writes } from './groups/writes';
import { parseOptions } from './options';
import { Report } from './report';

const GROUPS: Record<string, Group> = { reads, past, writes, flat, bulk };

function peerVersions(): unknown {
  const manifest = readFileSync(path.join(__dirname, '../package.json'), 'utf8');
  return (JSON.parse(manifest) as { dependencies: unknown }).dependencies;
}

function revision(): string {
  try {
    return execFileSync('git', ['describe', '--always', '--dirty'], { cwd: __dirname }).toString().trim();
  } catch {
    return 'unknown';
  }
}

async function main(): Promise<void> {
  const options = parseOptions(Object.keys(GROUPS));
  const cluster = await Cluster.start(path.join(__dirname, '../.data'));
  try {
    const report = new Report(path.join(__dirname, '../results'), {
      hardware: `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? 'unknown'}, ${Math.round(os.totalmem() / 2 ** 30)} GiB, ${os.type()} ${os.arch()}`,
      annals: revision(),
      node: process.version,
      postgresql: { version: await cluster.version(), ...SETTINGS },
      packages: peerVersions(),
      options,
    });
    for (const name of options.only) {
      const started = performance.now();
      const findings = await GROUPS[name]!(cluster, options);
      report.add(name, findings, (performance.now() - started) / 1000);
    }
    console.log(`\nSaved in ${report.file}`);
  } finally {
    await cluster.stop();
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
