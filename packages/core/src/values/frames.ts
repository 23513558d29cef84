// A frame is the unit of all that is shuffled, kept, spilled or sent: a batch of records, or one block, as bytes.
//
//   records   0x00, then their columns in MessagePack
//   block     0x01, 3 unused bytes, the header's length (uint32), the header in MessagePack,
//             then each typed array's raw bytes, starting on a multiple of 8
import { Block } from './block.ts';
import { type Column, fromColumn, toColumn } from './columns.ts';
import { escape, packEscaped, unpackValue } from './msgpack.ts';
import { bytesOf, viewAs, viewClassOf } from './typed-arrays.ts';

/** A frame's pieces, in order. They may be views of the records' own memory, so copy them before going on. */
export type FramePieces = Uint8Array[];

type BlockHeader = [rows: number, fields: [name: string, className: string | null, valueOrLength: unknown][]];

const RECORDS = Uint8Array.of(0);
const BLOCK_TAG = 1;
const ZEROS = new Uint8Array(8);

export const alignedUp = (length: number): number => Math.ceil(length / 8) * 8;
export const paddingAfter = (length: number): Uint8Array => ZEROS.subarray(0, alignedUp(length) - length);
export const lengthOf = (pieces: FramePieces): number => pieces.reduce((length, piece) => length + piece.length, 0);

export function encodeRecords(records: unknown[]): FramePieces {
  return records.length === 1 && records[0] instanceof Block
    ? encodeBlock(records[0])
    : [RECORDS, packEscaped(toColumn(records))];
}

function encodeBlock({ rows, columns }: Block): FramePieces {
  const raw: Uint8Array[] = [];
  const fields = Object.entries(columns).map(([name, value]): BlockHeader[1][number] => {
    const className = viewClassOf(value);
    if (!className) return [name, null, value];
    raw.push(bytesOf(value as ArrayBufferView));
    return [name, className, (value as ArrayBufferView).byteLength];
  });
  const header = packEscaped(escape([rows, fields]));
  const lead = bytesOf(Uint32Array.of(BLOCK_TAG, header.length));
  return [lead, header, ...raw].flatMap((piece) => [piece, paddingAfter(piece.length)]);
}

export function decodeFrame<T>(frame: Uint8Array): T[] {
  if (frame[0] === BLOCK_TAG) return [decodeBlock(frame.byteOffset % 8 === 0 ? frame : new Uint8Array(frame)) as T];
  return fromColumn(unpackValue(frame.subarray(1)) as Column) as T[];
}

function decodeBlock(frame: Uint8Array): Block {
  let end = 8 + bytesOf(frame).readUInt32LE(4);
  const [rows, fields] = unpackValue(frame.subarray(8, end)) as BlockHeader;
  const columns = fields.map(([name, className, valueOrLength]) => {
    if (className === null) return [name, valueOrLength];
    const start = alignedUp(end);
    end = start + (valueOrLength as number);
    return [name, viewAs(className, frame.subarray(start, end))];
  });
  return new Block(rows, Object.fromEntries(columns));
}

export function copyPieces(pieces: FramePieces, target: Uint8Array = new Uint8Array(lengthOf(pieces))): Uint8Array {
  const bytes = bytesOf(target);
  let offset = 0;
  for (const piece of pieces) {
    // `fill` is a plain memcpy, where `set` and `copy` move shared memory a word at a time.
    if (piece.length > 0) bytes.fill(piece, offset, (offset += piece.length));
  }
  return target;
}

export const frameOf = (records: unknown[]): Uint8Array => copyPieces(encodeRecords(records));
