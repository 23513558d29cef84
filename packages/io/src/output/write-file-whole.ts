import { accessSync, chmodSync, constants, statSync, writeFileSync } from 'node:fs';
import { OutputError, writing } from '../errors.ts';
import { realPath } from './check-output.ts';
import { Workshop } from './workshop.ts';

/** Writes one file so that it is always the earlier one or the new one. Parent folders are made. */
export function writeFileWhole(path: string, data: string | Uint8Array): void {
  if (path === '') throw new OutputError('The output path is empty.');
  writing(path, () => {
    const earlier = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, is written to rather than replaced. A folder fails here.
    if (earlier !== undefined && !earlier.isFile()) return writeFileSync(path, data);
    if (earlier !== undefined) accessSync(path, constants.W_OK);
    const workshop = new Workshop(realPath(path));
    try {
      writeFileSync(workshop.draft, data, { mode: earlier?.mode });
      if (earlier !== undefined) chmodSync(workshop.draft, earlier.mode);
      workshop.putInPlace();
    } finally {
      workshop.close();
    }
  });
}
