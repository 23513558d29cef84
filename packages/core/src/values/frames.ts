// A frame is the unit of all that is shuffled, kept, spilled or sent: a batch of records, or one block, as bytes.
//
//   records   0x02, 3 unused bytes, their number and the length of their shapes (uint32), the shapes in JSON, then their
//             tokens, starting on a multiple of 8
//   block     0x01, 3 unused bytes, the header's length (uint32), the header in JSON, then the bytes of each field that
//             the header does not hold (a typed array's own, or else MessagePack), starting on a multiple of 8
//   columns   0x00, then records as columns in MessagePack. Only version 1 object files have these
import { map } from 'ix/iterable/operators/map';
import { Block } from './block.ts';
import { type Column, fromColumn } from './columns.ts';
import { escape, packEscaped, unpackValue } from './msgpack.ts';
import { decodeRecords, type EncodedRecords } from './record-reader.ts';
import { RecordWriter } from './record-writer.ts';
import { ShapeTable } from './shapes.ts';
import { bytesOf, viewAs, viewClassOf } from './typed-arrays.ts';

/** A frame's pieces, in order. They may be views of the records' own memory, so copy them before going on. */
export type FramePieces = Uint8Array[];

type Field = [name: string, value: number | string] | [name: string, length: number, className: string];
type BlockHeader = [rows: number, fields: Field[]];

const BLOCK_TAG = 1;
const RECORDS_TAG = 2;
const RECORDS_LEAD_BYTES = 12;
const PACKED = 'MessagePack';
const ZEROS = new Uint8Array(8);

export const alignedUp = (length: number): number => Math.ceil(length / 8) * 8;
const paddingAfter = (length: number): Uint8Array => ZEROS.subarray(0, alignedUp(length) - length);
export const lengthOf = (pieces: FramePieces): number => pieces.reduce((length, piece) => length + piece.length, 0);

export function encodeRecords(records: unknown[]): FramePieces {
  if (records.length === 1 && records[0] instanceof Block) return encodeBlock(records[0]);
  const writer = new RecordWriter();
  for (let i = 0; i < records.length; i++) writer.add(records[i]);
  return piecesOf(writer.take());
}

export function piecesOf({ count, words, shapes: { bytes: shapes } }: EncodedRecords): FramePieces {
  const lead = Buffer.allocUnsafe(alignedUp(RECORDS_LEAD_BYTES + shapes.length)).fill(0);
  lead[0] = RECORDS_TAG;
  lead.writeUInt32LE(count, 4);
  lead.writeUInt32LE(shapes.length, 8);
  lead.set(shapes, RECORDS_LEAD_BYTES);
  return [lead, bytesOf(words)];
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

const aligned = (frame: Uint8Array): Uint8Array => (frame.byteOffset % 8 === 0 ? frame : new Uint8Array(frame));

export function decodeFrame<T>(frame: Uint8Array): T[] {
  if (frame[0] === BLOCK_TAG) return [decodeBlock(aligned(frame)) as T];
  const records = recordsIn(frame);
  return (records ? decodeRecords(records) : fromColumn(unpackValue(frame.subarray(1)) as Column)) as T[];
}

/** The frames of one writer mostly name the same shapes. */
let lastParsed = { json: '', shapes: new ShapeTable() };

/** The records of a frame, still encoded. Undefined for any other kind of frame. */
export function recordsIn(frame: Uint8Array): EncodedRecords | undefined {
  if (frame[0] !== RECORDS_TAG) return undefined;
  const bytes = bytesOf(aligned(frame));
  const shapesEnd = RECORDS_LEAD_BYTES + bytes.readUInt32LE(8);
  const json = bytes.toString('utf8', RECORDS_LEAD_BYTES, shapesEnd);
  if (json !== lastParsed.json) lastParsed = { json, shapes: ShapeTable.parse(json) };
  const start = alignedUp(shapesEnd);
  const words = new Int32Array(bytes.buffer, bytes.byteOffset + start, (bytes.length - start) / 4);
  return { count: bytes.readUInt32LE(4), words, shapes: lastParsed.shapes };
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

const joined = Buffer.allocUnsafeSlow(128 * 1024);

/** The frame in as few pieces as is worth a copy, to save system calls. They are valid until the next call. */
export function piecesToWrite(pieces: FramePieces): FramePieces {
  const length = lengthOf(pieces);
  return length > joined.length
    ? pieces.filter((piece) => piece.length > 0)
    : [copyPieces(pieces, joined.subarray(0, length))];
}

export const frameOf = (records: unknown[]): Uint8Array => copyPieces(encodeRecords(records));

/** Batches that are kept as frames. A step may read them like any others, or work on the frames without decoding. */
export class Frames<T> implements Iterable<T[]> {
  constructor(
    readonly frames: Iterable<Uint8Array>,
    private readonly batches: Iterable<T[]> = map((frame: Uint8Array) => decodeFrame<T>(frame))(frames),
  ) {}

  [Symbol.iterator](): Iterator<T[]> {
    return this.batches[Symbol.iterator]();
  }
}
