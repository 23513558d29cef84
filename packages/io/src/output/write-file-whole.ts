import { accessSync, chmodSync, constants, statSync, writeFileSync } from 'node:fs';
import { OutputError, writing } from '../errors.ts';
import { inputAt, noteWritten } from './job-inputs.ts';
import { realPath } from './real-path.ts';
import { Staging } from './staging.ts';

/**
 * Writes one file so that it is always the earlier one or the new one. Parent folders are made.
 * It refuses to replace an input of the running job.
 */
export function writeFileWhole(path: string, data: string | Uint8Array): void {
  if (path === '') throw new OutputError('The output path is empty.');
  writing(path, () => {
    const earlier = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, is written to rather than replaced. A folder fails here.
    if (earlier !== undefined && !earlier.isFile()) return writeFileSync(path, data);
    if (earlier !== undefined) checkReplaceable(path);
    const staging = new Staging(realPath(path));
    try {
      writeFileSync(staging.draft, data, { mode: earlier?.mode });
      if (earlier !== undefined) chmodSync(staging.draft, earlier.mode);
      staging.publishOrKeep(path, () => staging.putInPlace());
      noteWritten(path);
    } finally {
      staging.close();
    }
  });
}

function checkReplaceable(path: string): void {
  const input = inputAt(path);
  if (input !== undefined) {
    throw new OutputError(`The output ${path} would replace the input ${input}. Choose another place.`);
  }
  accessSync(path, constants.W_OK);
}
