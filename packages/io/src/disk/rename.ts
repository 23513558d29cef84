import { renameSync } from 'node:fs';
import { errorCode } from '../errors.ts';

/** About 2.5 s in all. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];

/** How Windows refuses to rename a file that is open elsewhere, or a folder that holds one. */
function isInUse(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '');
}

/** Tries again while the file is in use: a virus scanner or an indexer opens each new file for a moment. */
export function renamePatiently(from: string, to: string): void {
  for (let tries = 0; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!isInUse(error)) throw error;
      if (tries === PAUSES_MS.length) {
        const message = 'another program has it, or a file in it, open';
        throw Object.assign(new Error(message, { cause: error }), { syscall: 'rename' });
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES_MS[tries]);
    }
  }
}
