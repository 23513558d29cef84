// The driver's paths mean nothing on an executor, nor the executor's on the driver.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FailureReport } from '@kindling/core';
import { PACKAGES } from '../assignment.ts';

type ErrorReport = FailureReport['error'];

const packages = join(import.meta.dirname, '..', PACKAGES);

/** In this bundle, a plain `import()` would have become `require`. */
function importFile(file: string): unknown {
  const Module = createRequire(file)('node:module');
  const module = new Module(file);
  module._compile('module.exports = (url) => import(url);', file);
  return module.exports(pathToFileURL(file).href);
}

export function loadModule(pathOnDriver: string): unknown {
  const file = packages + pathOnDriver;
  try {
    return createRequire(file)(file);
  } catch (error) {
    if (!/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return importFile(file);
  }
}

/** The driver has found the path, or it would not have sent the task. */
const UNSEEN_PATH = /^Cannot (read|write) .*: (no such file or folder|permission denied)\./;
const SHARE_IT =
  'The driver can, but an executor cannot. On a cluster, use a folder that every node has under the same path, or ' +
  'an hdfs:// path. That goes for sc.setCheckpointDir too, and rules out standard input.';

/** Makes an error read as it should on the driver. */
export function forDriver(error: ErrorReport, runtimeOnDriver: string): ErrorReport {
  const unseen = error.fields.forUser ? UNSEEN_PATH.exec(error.message) : null;
  return {
    ...error,
    message: unseen ? `${unseen[0]} ${SHARE_IT}` : error.message,
    stack: error.stack.replaceAll(import.meta.dirname, () => runtimeOnDriver).replaceAll(packages, ''),
    cause: error.cause && forDriver(error.cause, runtimeOnDriver),
  };
}
