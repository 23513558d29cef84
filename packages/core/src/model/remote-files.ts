// A path such as hdfs://… is on a file system that only the back end can reach. This is where the two kinds part.
import {
  beginOutput,
  InputError,
  type InputFile,
  listFiles,
  localPath,
  noteRead,
  OutputError,
  type PartOptions,
  PartWriter,
  type PendingOutput,
  readRemoteFilesWith,
  type Scratch,
  splitPaths,
} from '@kindling/io';
import type { Backend, Part, RemoteFiles } from './backend.ts';
import type { Settings } from './settings.ts';

/** What is needed of the driver here. */
interface Driver {
  backend: Backend;
  settings: Settings;
  scratch: Scratch;
}

export const isRemote = (path: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(path);

/** Where the back end has no file systems of its own, a file:// URL is just a path. */
const goesByBackend = ({ backend }: Driver, path: string): boolean =>
  isRemote(path) && (backend.remoteFiles !== undefined || !/^file:/i.test(path));

let current: RemoteFiles;

/** Says how this thread reaches remote files. A back end's workers call it when they start. */
export function useRemoteFiles(files: RemoteFiles): void {
  current = files;
  readRemoteFilesWith((file, position, target) => files.readAt(file, position, target));
}

function remoteFilesOf({ backend, settings }: Driver, url: string, Refusal: new (why: string) => Error): RemoteFiles {
  if (backend.remoteFiles) return backend.remoteFiles;
  throw new Refusal(`${settings.master} cannot reach ${url}. Give a plain path, or the master of a cluster.`);
}

export function findFiles(driver: Driver, path: string | readonly string[]): InputFile[] {
  if (typeof path !== 'string') return path.flatMap((one) => findFiles(driver, one));
  return splitPaths(path).flatMap((one) => filesAt(driver, one));
}

function filesAt(driver: Driver, path: string): InputFile[] {
  if (!goesByBackend(driver, path)) {
    const files = listFiles(path, driver.scratch);
    for (const file of files) noteRead(file.path);
    return files;
  }
  // The driver goes on to read the top of a table.
  useRemoteFiles(remoteFilesOf(driver, path, InputError));
  return current.list(path);
}

export function beginFolder(driver: Driver, path: string, inputs: string[]): PendingOutput {
  if (goesByBackend(driver, path)) return remoteFilesOf(driver, path, OutputError).beginOutput(path, inputs);
  return beginOutput(localPath(path), { inputs: inputs.map((input) => input.replace(/^file:\/\//, '')) });
}

export function beginPart(staging: string, partition: number, options?: PartOptions): Part {
  return isRemote(staging)
    ? current.beginPart(staging, partition, options)
    : new PartWriter(staging, partition, options);
}
