import type { Pair } from '../model/partitioner.ts';
import { decodeRecords, type EncodedRecords } from '../values/record-reader.ts';
import { RecordWriter } from '../values/record-writer.ts';
import type { ShapeTable } from '../values/shapes.ts';
import type { EncodedPairs } from './encoded-pairs.ts';
import { isFullFrame } from './frame-writer.ts';

/** Sorted pairs that still lie in the frames in which they came. They can be spilled without being decoded. */
export class SortedPairs implements Iterable<Pair[]> {
  private readonly frames: Int32Array[];
  /** For each pair in sorted order, two numbers: its frame, and the word at which it starts. */
  private readonly places: Int32Array;

  /** `order` numbers the pairs through all the batches. */
  constructor(
    batches: EncodedPairs[],
    private readonly shapes: ShapeTable,
    order: Uint32Array,
  ) {
    this.frames = batches.map(({ records }) => records.words);
    this.places = placesOf(batches, ranksOf(order));
  }

  /** The pairs, a frame's worth at a time. Each is valid until the next is asked for. */
  *encoded(): Iterable<EncodedRecords> {
    const writer = new RecordWriter(this.shapes);
    for (let from = 0, to; from < this.places.length; from = to) {
      to = this.endOfFrame(from);
      this.gather(from, to, writer);
      yield writer.take();
    }
  }

  *[Symbol.iterator](): Iterator<Pair[]> {
    for (const records of this.encoded()) yield decodeRecords(records) as Pair[];
  }

  /** Reading the lengths first also has the processor fetch many pairs at once. */
  private endOfFrame(from: number): number {
    const { frames, places } = this;
    let to = from;
    for (let words = 0; to < places.length && !isFullFrame((to - from) / 2, words); to += 2) {
      words += frames[places[to]][places[to + 1]] >>> 4;
    }
    return to;
  }

  private gather(from: number, to: number, writer: RecordWriter): void {
    const { frames, places } = this;
    for (let at = from; at < to; at += 2) {
      const words = frames[places[at]];
      const start = places[at + 1];
      writer.copy(words, start, start + (words[start] >>> 4));
      writer.count++;
    }
  }
}

function ranksOf(order: Uint32Array): Int32Array {
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  return ranks;
}

function placesOf(batches: EncodedPairs[], ranks: Int32Array): Int32Array {
  const places = new Int32Array(2 * ranks.length);
  let pair = 0;
  batches.forEach(({ length, keyStarts }, frame) => {
    for (let i = 0; i < length; i++, pair++) {
      places[2 * ranks[pair]] = frame;
      places[2 * ranks[pair] + 1] = keyStarts[i] - 1;
    }
  });
  return places;
}
