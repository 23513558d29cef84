// A worker takes as long to start as the engine takes to load, so the command does both at once.
import { statSync } from 'node:fs';
import { settingsFrom } from '@kindling/core/settings';
import { spawnAhead, threadsOf } from '@kindling/local/spawn';

const TINY_FILE_BYTES = 32 * 1024;

function isLargeFile(argument: string): boolean {
  try {
    return (statSync(argument, { throwIfNoEntry: false })?.size ?? 0) > TINY_FILE_BYTES;
  } catch {
    return false; // Not a path at all.
  }
}

/** A glance at the command line, not a parse. A wrong guess costs only a thread that is never used. */
function startWorkers([command, ...argv]: string[]): void {
  if (command !== 'run' && command !== 'explain') return;
  const words = argv.flatMap((word) => (word.startsWith('--') ? word.split('=') : word));
  const valueOf = (flag: string): string | undefined =>
    words.includes(flag) ? words[words.indexOf(flag) + 1] : undefined;
  const { master, memory } = settingsFrom({ master: valueOf('--master'), memory: valueOf('--memory') });
  const threads = threadsOf(master);
  // A view should show every thread at work, however small the job.
  const needsAll = command === 'explain' || words.includes('--report') || words.some(isLargeFile);
  if (threads) spawnAhead(needsAll ? threads : 1, memory / threads);
}

export function startWorkersAhead(): void {
  try {
    startWorkers(process.argv.slice(2));
  } catch {
    // A wrong command line, which `main` reports.
  }
}
