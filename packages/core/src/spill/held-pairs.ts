// What a sort or a grouping holds. Pairs are kept as they come, and put in order once, by a counting sort: a growing
// array for each key would take several times the memory. Those that came encoded stay so, out of the collector's way.
import { emptyArray } from '../values/batches.ts';
import type { EncodedRecords } from '../values/record-reader.ts';
import { ShapeTable } from '../values/shapes.ts';
import { copyWords } from '../values/word-buffer.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import type { PairBatch } from './pair-batch.ts';

/** Beside a value: its group's number, and its place in the arranged values and in a result. */
const BYTES_PER_VALUE = 20;

/** Values in the order of their groups: those of group `g` are `values[starts[g] .. starts[g + 1])`. */
export interface Groups {
  starts: Int32Array;
  values: unknown[];
}

export class HeldPairs {
  readonly batches: PairBatch[] = [];
  count = 0;
  bytes = 0;
  private readonly shapes = new ShapeTable();

  add(batch: PairBatch): void {
    const isEncoded = batch instanceof EncodedPairs;
    this.batches.push(isEncoded ? batch.heldWith(this.shapes) : batch);
    this.count += batch.length;
    // Arranging copies the words.
    this.bytes += isEncoded ? 2 * batch.valueBytes : batch.valueBytes + batch.length * BYTES_PER_VALUE;
  }

  get isEncoded(): boolean {
    return this.batches.every((batch) => batch instanceof EncodedPairs);
  }

  /** `groups` has, for each batch, the group of each of its pairs. Within a group, the values keep their order. */
  arrange(groups: Int32Array[], groupCount: number): Groups {
    const starts = startsFrom(sizesOf(groups, groupCount));
    const next = starts.slice();
    const arranged = emptyArray<unknown>(this.count);
    for (const [number, batch] of this.batches.entries()) {
      const [values, groupOf] = [batch.values(), groups[number]];
      for (let i = 0; i < values.length; i++) arranged[next[groupOf[i]]++] = values[i];
    }
    return { starts, values: arranged };
  }

  /** `arrange` for pairs that are all encoded. It moves the words of their values, or of the whole pairs. */
  arrangeEncoded(groups: Int32Array[], groupCount: number, part: 'values' | 'pairs'): EncodedRecords {
    const batches = this.batches as EncodedPairs[];
    const lead = part === 'pairs' ? 1 : 0;
    const startsOf = (batch: EncodedPairs): Int32Array => (part === 'pairs' ? batch.keyStarts : batch.valueStarts);
    const lengths = new Int32Array(groupCount + 1);
    batches.forEach((batch, number) => addLengths(lengths, groups[number], startsOf(batch), lead, batch.keyStarts));
    const next = startsFrom(lengths);
    const words = new Int32Array(next[groupCount]);
    batches.forEach((batch, number) => scatter(batch, groups[number], startsOf(batch), lead, next, words));
    return { count: this.count, words, shapes: this.shapes };
  }
}

/** How many members each group has, and a last 0. */
export function sizesOf(groups: Int32Array[], groupCount: number): Int32Array {
  const sizes = new Int32Array(groupCount + 1);
  for (const groupOf of groups) for (let i = 0; i < groupOf.length; i++) sizes[groupOf[i]]++;
  return sizes;
}

/** Turns sizes into the sum of those before, in place. */
function startsFrom(sizes: Int32Array): Int32Array {
  for (let group = 0, sum = 0; group < sizes.length; group++) {
    sum += sizes[group];
    sizes[group] = sum - sizes[group];
  }
  return sizes;
}

function addLengths(
  lengths: Int32Array,
  groupOf: Int32Array,
  starts: Int32Array,
  lead: number,
  keyStarts: Int32Array,
): void {
  for (let i = 0; i < groupOf.length; i++) lengths[groupOf[i]] += keyStarts[i + 1] - 1 - starts[i] + lead;
}

function scatter(
  { records, keyStarts }: EncodedPairs,
  groupOf: Int32Array,
  starts: Int32Array,
  lead: number,
  next: Int32Array,
  target: Int32Array,
): void {
  // First the places alone, in a loop so short that the processor fetches many at once.
  const places = new Int32Array(groupOf.length);
  for (let i = 0; i < places.length; i++) {
    places[i] = next[groupOf[i]];
    next[groupOf[i]] += keyStarts[i + 1] - 1 - starts[i] + lead;
  }
  for (let i = 0; i < places.length; i++)
    copyWords(records.words, starts[i] - lead, keyStarts[i + 1] - 1, target, places[i]);
}
