// What some systems lack. A test that needs one of these is skipped there, and the skip is reported with its reason.
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';

const isPosix = process.platform !== 'win32';

/** On Windows, that takes an administrator or Developer Mode. */
function canLink(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'test-of-links-'));
  try {
    symlinkSync(folder, join(folder, 'link'));
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const HAS = {
  sh: isPosix,
  mkfifo: isPosix,
  signals: isPosix,
  'file modes': isPosix,
  symlinks: isPosix || canLink(),
  Linux: process.platform === 'linux',
};

export const has = (need: keyof typeof HAS): boolean => HAS[need];

/** `needing('sh')(title, body)` is `test(title, body)`, and `needing('sh').serial` is `test.serial`. */
export function needing(...needs: (keyof typeof HAS)[]) {
  const lacking = needs.filter((need) => !has(need));
  const skip = (title: string, body) => test.skip(`${title} (needs ${lacking.join(' and ')})`, body);
  return (lacking.length === 0 ? test : Object.assign(skip, { serial: skip })) as typeof test;
}
