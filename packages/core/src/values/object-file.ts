// Object files and checkpoints: the text KINDLING, the format's version (uint32), then frames, each after its
// length (uint32). A length of 0 ends the file, so that one cut short is noticed. Numbers are little-endian.
import { InputError } from '@kindling/io';
import { decodeFrame, encodeRecords, type FramePieces, lengthOf } from './frames.ts';
import { forStorage } from './storing.ts';
import { bytesOf } from './typed-arrays.ts';

const OBJECT_FILE_VERSION = 2;
const MAGIC = 'KINDLING';

const uint32 = (value: number): Uint8Array => bytesOf(Uint32Array.of(value));

export const objectFileStart = (): FramePieces => [Buffer.from(MAGIC), uint32(OBJECT_FILE_VERSION)];
export const objectFileEnd = (): FramePieces => [uint32(0)];

export function objectFileFrame(records: unknown[]): FramePieces {
  const pieces = forStorage(() => encodeRecords(records));
  return [uint32(lengthOf(pieces)), ...pieces];
}

export function* readObjectFile<T>(pieces: Iterable<Uint8Array>, name: string): Iterable<T[]> {
  const source = pieces[Symbol.iterator]();
  let rest: Uint8Array = new Uint8Array(0);
  const read = (length: number, ifShort = `${name} is cut short. Write it again.`): Buffer => {
    const bytes = Buffer.allocUnsafeSlow(length);
    for (let filled = 0; filled < length;) {
      if (rest.length === 0) rest = source.next().value ?? refuse(ifShort);
      const count = bytesOf(rest).copy(bytes, filled);
      filled += count;
      rest = rest.subarray(count);
    }
    return bytes;
  };
  try {
    const foreign = `${name} is not an object file. Those are written by saveAsObjectFile.`;
    if (read(MAGIC.length, foreign).toString() !== MAGIC) refuse(foreign);
    const version = read(4).readUInt32LE();
    if (version < 1 || version > OBJECT_FILE_VERSION) {
      refuse(
        `${name} has format version ${version}, and this Kindling reads up to version ${OBJECT_FILE_VERSION}. Upgrade it.`,
      );
    }
    for (let length; (length = read(4).readUInt32LE()) > 0;) yield decode<T>(read(length), name);
  } finally {
    source.return?.();
  }
}

function decode<T>(frame: Uint8Array, name: string): T[] {
  try {
    return decodeFrame<T>(frame) ?? refuse('unknown column');
  } catch (error) {
    return refuse(`${name} is damaged (${(error as Error).message}). Write it again.`);
  }
}

function refuse(message: string): never {
  throw new InputError(message);
}
