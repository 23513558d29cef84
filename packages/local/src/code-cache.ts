// Every thread has to parse and compile Kindling's bundles, which takes longer than a small job does. So the command
// keeps V8's compiled code (a "code cache") between runs, and its threads load that.
//
// V8 checks little: it crashes on a cache that is damaged or from another build of Node, and it takes the path in stack
// traces from the cache. So a cache is used only if it names this Node, this path and this very source, and is intact.
import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const FOLDER_KEY = 'kindling: code cache';
const bundles = import.meta.dirname;

/** The source of each bundle that this thread had to compile. */
const uncached = new Map<string, Buffer>();

const piece = Buffer.allocUnsafeSlow(2 ** 16);
let node: string | undefined;

/** All that a bundle's compiled code depends on. */
type Origin = [nodeAndPath: Buffer, source: Buffer];

function originOf(file: string, source: Buffer): Origin {
  if (node === undefined) {
    const { size, mtimeMs } = statSync(process.execPath);
    node = `${process.version} ${process.arch} ${process.execPath} ${size} ${mtimeMs}`;
  }
  return [Buffer.from(`${node} ${file} ${source.length}\n`), source];
}

/** Whether these are the file's next bytes. It reads in pieces, since fresh memory costs more than the reading. */
function continuesWith(fd: number, expected: Buffer): boolean {
  for (let at = 0; at < expected.length; at += piece.length) {
    const count = readSync(fd, piece, 0, Math.min(piece.length, expected.length - at), null);
    if (!expected.subarray(at, at + piece.length).equals(piece.subarray(0, count))) return false;
  }
  return true;
}

/** A cache file holds the code, its origin, and the code again. To compare two copies is quicker than any checksum. */
function readCode(path: string, [stamp, source]: Origin): Buffer | undefined {
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    const code = Buffer.allocUnsafeSlow((fstatSync(fd).size - stamp.length - source.length) / 2);
    const isWhole = code.length > 0 && readSync(fd, code) === code.length;
    return isWhole && [stamp, source, code].every((part) => continuesWith(fd!, part)) ? code : undefined;
  } catch {
    return undefined; // It is missing, or too short.
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function compile(file: string, source: Buffer, cachedData?: Buffer): Script {
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  return new Script(wrapped, { filename: file, cachedData });
}

const pathIn = (folder: string, file: string): string => join(folder, `${basename(file, '.cjs')}.v8`);

/** From now on, this thread and the workers that it starts load the bundles with the caches in `folder`. */
export function useCodeCaches(folder: string): void {
  setEnvironmentData(FOLDER_KEY, folder);
  const { extensions } = createRequire(import.meta.filename);
  const earlier = extensions['.cjs'];
  extensions['.cjs'] = (module, file) => {
    if (dirname(file) !== bundles) return (earlier ?? extensions['.js'])(module, file);
    const source = readFileSync(file);
    const script = compile(file, source, readCode(pathIn(folder, file), originOf(file, source)));
    if (script.cachedDataRejected !== false) uncached.set(file, source);
    script.runInThisContext().call(module.exports, module.exports, createRequire(file), module, file, bundles);
  };
}

export const lacksCodeCaches = (): boolean => uncached.size > 0;

/** Saves the caches that this thread lacked. It changes V8's flags, so call it only when the process is ending. */
export function saveCodeCaches(folder: string): void {
  const { setFlagsFromString } = createRequire(import.meta.filename)('node:v8');
  // V8 compiles a function at its first call. A cache must also serve other jobs, and the workers, so it gets them all.
  setFlagsFromString('--no-lazy --no-compilation-cache');
  const scripts = [...uncached].map(([file, source]) => ({ file, source, script: compile(file, source) }));
  setFlagsFromString('--lazy --compilation-cache');

  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const { file, source, script } of scripts) {
    const code = script.createCachedData();
    // A rename happens whole, so a run at the same time never sees a part of the file.
    const draft = `${pathIn(folder, file)}.${process.pid}.draft`;
    writeFileSync(draft, Buffer.concat([code, ...originOf(file, source), code]), { mode: 0o600 });
    renameSync(draft, pathIn(folder, file));
  }
}

const inherited = getEnvironmentData(FOLDER_KEY);
if (typeof inherited === 'string') useCodeCaches(inherited);
