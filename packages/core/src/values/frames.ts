// A frame is the unit of all that is shuffled, kept, spilled or sent: a batch of records, or one block, as bytes.
//
//   records   0x00, then their columns in MessagePack
//   block     0x01, 3 unused bytes, the header's length (uint32), the header in JSON, then the bytes of each field that
//             the header does not hold (a typed array's own, or else MessagePack), starting on a multiple of 8
import { Block } from './block.ts';
import { type Column, fromColumn, toColumn } from './columns.ts';
import { escape, packEscaped, unpackValue } from './msgpack.ts';
import { bytesOf, viewAs, viewClassOf } from './typed-arrays.ts';

/** A frame's pieces, in order. They may be views of the records' own memory, so copy them before going on. */
export type FramePieces = Uint8Array[];

type Field = [name: string, value: number | string] | [name: string, length: number, className: string];
type BlockHeader = [rows: number, fields: Field[]];

const RECORDS = Uint8Array.of(0);
const BLOCK_TAG = 1;
const PACKED = 'MessagePack';
const ZEROS = new Uint8Array(8);

export const alignedUp = (length: number): number => Math.ceil(length / 8) * 8;
export const paddingAfter = (length: number): Uint8Array => ZEROS.subarray(0, alignedUp(length) - length);
export const lengthOf = (pieces: FramePieces): number => pieces.reduce((length, piece) => length + piece.length, 0);

export function encodeRecords(records: unknown[]): FramePieces {
  return records.length === 1 && records[0] instanceof Block
    ? encodeBlock(records[0])
    : [RECORDS, packEscaped(toColumn(records))];
}

const suitsJson = (value: unknown): value is number | string =>
  typeof value === 'string' || (Number.isFinite(value) && !Object.is(value, -0));

/** JSON is native. For a job of blocks, V8 would spend longer compiling msgpackr than running it. */
function encodeBlock({ rows, columns }: Block): FramePieces {
  const raw: Uint8Array[] = [];
  const fields = Object.entries(columns).map(([name, value]): Field => {
    if (suitsJson(value)) return [name, value];
    const className = viewClassOf(value);
    const bytes = className ? bytesOf(value as ArrayBufferView) : packEscaped(escape(value));
    raw.push(bytes);
    return [name, bytes.length, className ?? PACKED];
  });
  const header = Buffer.from(JSON.stringify([rows, fields]));
  const lead = bytesOf(Uint32Array.of(BLOCK_TAG, header.length));
  return [lead, header, ...raw].flatMap((piece) => [piece, paddingAfter(piece.length)]);
}

export function decodeFrame<T>(frame: Uint8Array): T[] {
  if (frame[0] === BLOCK_TAG) return [decodeBlock(frame.byteOffset % 8 === 0 ? frame : new Uint8Array(frame)) as T];
  return fromColumn(unpackValue(frame.subarray(1)) as Column) as T[];
}

function decodeBlock(frame: Uint8Array): Block {
  const bytes = bytesOf(frame);
  let end = 8 + bytes.readUInt32LE(4);
  const [rows, fields]: BlockHeader = JSON.parse(bytes.toString('utf8', 8, end));
  const columns = fields.map(([name, valueOrLength, className]) => {
    if (className === undefined) return [name, valueOrLength];
    const start = alignedUp(end);
    const field = frame.subarray(start, (end = start + (valueOrLength as number)));
    return [name, className === PACKED ? unpackValue(field) : viewAs(className, field)];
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
