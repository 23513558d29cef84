// What Node and the bridge say to each other. A message is a list of fields, of which the first is its kind. On the
// wire: the number of fields, each one's length (all uint32, big-endian), and their bytes. Numbers are decimal text.
//
//   driver to bridge     folder ID …, piece ID BYTES, forget ID, stage …, cancel STAGE, release STORE
//   bridge to driver     launched, ready, broken WHY, executors COUNT CORES, ended STAGE [WHY],
//                        started | succeeded | failed STAGE PARTITION ATTEMPT WORKER …
//   bridge to executor   task CODE ORDER SCRATCH SPOOL PLACES…
//   executor to bridge   hello, frame PARTITION BYTES, fetch ID (answered by a piece), done OUTCOME, threw WHY REPORT
//   either to bridge     file OPERATION URL … (answered by: answer … | refused CLASS WHY)

/** A list of byte arrays is one field, made of those pieces. */
export type Field = string | number | Uint8Array | Uint8Array[];
export type Fields = Uint8Array[];

/** Sends a message, and blocks until its answer has come. */
export type Ask = (message: Field[]) => Fields;

export function textOf(field: Uint8Array): string {
  return Buffer.from(field.buffer, field.byteOffset, field.length).toString();
}

const lengthOf = (pieces: Uint8Array[]): number => pieces.reduce((sum, piece) => sum + piece.length, 0);

/** The pieces to write, in order. Bytes are not copied. */
export function encode(message: Field[]): Uint8Array[] {
  const fields = message.map((field) => (typeof field === 'object' ? [field].flat() : [Buffer.from(String(field))]));
  const head = Buffer.alloc(4 + 4 * fields.length);
  [fields.length, ...fields.map(lengthOf)].forEach((number, i) => head.writeUInt32BE(number, 4 * i));
  return [head, ...fields.flat().filter((piece) => piece.length > 0)];
}

/** Yields each buffer that the caller must fill next, and returns the message. Each field has memory of its own. */
export function* decode(): Generator<Uint8Array, Fields> {
  const count = Buffer.alloc(4);
  yield count;
  const lengths = Buffer.alloc(4 * count.readUInt32BE());
  yield lengths;
  const fields: Fields = [];
  for (let at = 0; at < lengths.length; at += 4) {
    const field = new Uint8Array(lengths.readUInt32BE(at));
    if (field.length > 0) yield field;
    fields.push(field);
  }
  return fields;
}

/** Returns the function that takes a stream's chunks, and calls `onMessage` for each message that they complete. */
export function decodeStream(onMessage: (message: Fields) => void): (chunk: Buffer) => void {
  let decoder = decode();
  let room = decoder.next().value as Uint8Array;
  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const count = chunk.copy(room, 0, at);
      at += count;
      room = room.subarray(count);
      if (room.length > 0) continue;
      const next = decoder.next();
      if (next.done) onMessage(next.value);
      room = next.done ? ((decoder = decode()).next().value as Uint8Array) : next.value;
    }
  };
}
