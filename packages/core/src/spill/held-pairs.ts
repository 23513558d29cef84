// What a sort or a grouping holds. Pairs are kept as they come, and grouped once, by a counting sort: a growing
// array for each key would take several times the memory. Those that came encoded stay so, out of the collector's way.
import { emptyArray } from '../values/batches.ts';
import type { EncodedRecords } from '../values/record-reader.ts';
import { ShapeTable } from '../values/shapes.ts';
import { copyWords } from '../values/word-buffer.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import type { PairBatch } from './pair-batch.ts';

/** Values in the order of their groups: those of group `g` are `values[starts[g] .. starts[g + 1])`. */
export interface Groups {
  starts: Int32Array;
  values: unknown[];
}

export class HeldPairs {
  readonly batches: PairBatch[] = [];
  count = 0;
  bytes = 0;
  readonly shapes = new ShapeTable();

  add(batch: PairBatch): void {
    this.batches.push(batch instanceof EncodedPairs ? batch.heldWith(this.shapes) : batch);
    this.count += batch.length;
    this.bytes += batch.valueBytes;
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

  /** `arrange` for pairs that are all encoded. It moves the words of their values. */
  arrangeEncoded(groups: Int32Array[], groupCount: number): EncodedRecords {
    const batches = this.batches as EncodedPairs[];
    const lengths = new Int32Array(groupCount + 1);
    batches.forEach((batch, number) => addLengths(batch, groups[number], lengths));
    const next = startsFrom(lengths);
    const words = new Int32Array(next[groupCount]);
    batches.forEach((batch, number) => scatter(batch, claimPlaces(batch, groups[number], next), words));
    return { count: this.count, words, shapes: this.shapes };
  }
}

/** How many members each group has, and a last 0. */
export function sizesOf(groups: Int32Array[], groupCount: number): Int32Array {
  const sizes = new Int32Array(groupCount + 1);
  groups.forEach((groupOf) => {
    for (let i = 0; i < groupOf.length; i++) sizes[groupOf[i]]++;
  });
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

function addLengths({ keyStarts, valueStarts }: EncodedPairs, groupOf: Int32Array, lengths: Int32Array): void {
  for (let i = 0; i < groupOf.length; i++) lengths[groupOf[i]] += keyStarts[i + 1] - 1 - valueStarts[i];
}

/** Where each value goes. This is a loop of its own, so short that the processor fetches many of `next` at once. */
function claimPlaces({ keyStarts, valueStarts }: EncodedPairs, groupOf: Int32Array, next: Int32Array): Int32Array {
  const places = new Int32Array(groupOf.length);
  for (let i = 0; i < places.length; i++) {
    places[i] = next[groupOf[i]];
    next[groupOf[i]] += keyStarts[i + 1] - 1 - valueStarts[i];
  }
  return places;
}

function scatter(
  { records: { words }, keyStarts, valueStarts }: EncodedPairs,
  places: Int32Array,
  to: Int32Array,
): void {
  for (let i = 0; i < places.length; i++) copyWords(words, valueStarts[i], keyStarts[i + 1] - 1, to, places[i]);
}
