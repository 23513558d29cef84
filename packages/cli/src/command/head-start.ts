// A worker takes as long to start as the engine takes to load, so the command does both at once: this runs first.
import { statSync } from 'node:fs';
import { settingsFrom } from '@kindling/core/settings';
import { spawnAhead, threadsOf } from '@kindling/local/spawn';
import { parseCommand } from './commands.ts';

const TINY_FILE_BYTES = 32 * 1024;

function isLargeFile(argument: string): boolean {
  try {
    return (statSync(argument, { throwIfNoEntry: false })?.size ?? 0) > TINY_FILE_BYTES;
  } catch {
    return false; // Not a path at all.
  }
}

function startWorkers([name, ...argv]: string[]): void {
  const command = name === 'run' || name === 'explain' ? parseCommand(name, argv) : 'help';
  if (command === 'help' || (command.name !== 'run' && command.name !== 'explain')) return;
  const { master, memory } = settingsFrom({ master: command.values.master, memory: command.values.memory });
  const threads = threadsOf(master);
  // A view should show every thread at work, however small the job.
  const needsAll = command.name === 'explain' || command.values.report || command.values.argv.some(isLargeFile);
  if (threads) spawnAhead(needsAll ? threads : 1, memory / threads);
}

try {
  startWorkers(process.argv.slice(2));
} catch {
  // A wrong command line, which `main` reports.
}
