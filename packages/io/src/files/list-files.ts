import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Scratch } from '../disk/scratch.ts';
import { InputError, reading } from '../errors.ts';
import { bytesBefore } from './byte-reader.ts';
import { type Compression, compressionOf, MAGIC_BYTES } from './compression/compression.ts';
import { entriesOf, isFolder, isHidden } from './folders.ts';
import { expandGlob, isGlob, localPath, splitPaths } from './paths.ts';
import { isPipe, spool } from './spool.ts';

/** A file as the driver found it. Plain data, so it can be sent to a worker. */
export interface InputFile {
  /** Absolute. For a pipe, its copy in the scratch folder. */
  path: string;
  /** As the user would name it, for messages. */
  name: string;
  /** Bytes on disk. */
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
  compression?: Compression;
  /** As the user named it, in `TextDecoder`'s spelling. */
  encoding?: string;
  /** Its last few bytes, which tell a file that has been added to from one that has been written anew. */
  ending?: string;
  /** On a file system that only the back end reaches. `path` is then a URL. */
  remote?: boolean;
}

/** The files meant by a path: a file, a folder such as an earlier job's output, a glob, a pipe, or `-`. */
export function listFiles(path: string | readonly string[], scratch: Scratch): InputFile[] {
  if (typeof path !== 'string') return path.flatMap((one) => listFiles(one, scratch));
  if (path === '') throw new InputError('The input path is empty.');
  return splitPaths(path).flatMap((one) => filesAt(localPath(one), scratch));
}

function filesAt(path: string, scratch: Scratch): InputFile[] {
  const matches = isGlob(path) ? expandGlob(path) : [path];
  if (matches.length === 0) throw new InputError(`No file matches ${path}.`);
  return matches
    .flatMap((match) => (match !== '-' && isFolder(match) ? filesInFolder(match) : [match]))
    .map((name) => describe(isPipe(name) ? spool(name, scratch) : resolve(name), name));
}

function filesInFolder(folder: string): string[] {
  const names = entriesOf(folder).map(({ name }) => name);
  const paths = names.filter((name) => !isHidden(name)).map((name) => join(folder, name));
  if (paths.length === 0 && !names.includes('_SUCCESS')) {
    throw new InputError(`The folder ${folder} holds no files to read. Names that begin with _ or . do not count.`);
  }
  const subfolder = paths.find((path) => reading(path, () => statSync(path)).isDirectory());
  if (subfolder !== undefined) {
    throw new InputError(
      `The folder ${folder} holds another folder, ${subfolder}. Name the files with a pattern such as ` +
        `"${join(folder, '*.txt')}", or take every file at any depth with "${join(folder, '**')}".`,
    );
  }
  return paths;
}

function describe(path: string, name: string): InputFile {
  return reading(name, () => {
    const fd = openSync(path, 'r');
    try {
      const { size, mtimeMs } = fstatSync(fd);
      const magic = Buffer.alloc(MAGIC_BYTES);
      readSync(fd, magic, 0, MAGIC_BYTES, 0);
      return {
        path,
        name,
        size,
        modified: mtimeMs,
        compression: compressionOf(magic),
        ending: bytesBefore(fd, size),
      };
    } finally {
      closeSync(fd);
    }
  });
}
