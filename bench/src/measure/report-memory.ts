// Preloaded into each measured process, to write its peak resident kilobytes to descriptor 3 as it exits.
import { readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** On Linux, maxRSS starts from the size of the parent. */
function peakKilobytes(): string {
  if (process.platform !== 'linux') return String(process.resourceUsage().maxRSS);
  return /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))![1]!;
}

if (isMainThread) process.on('exit', () => writeSync(3, peakKilobytes()));
