// A join's result, told in patches, so that it can be counted, or entered in the middle, without making its pairs.
import { Block, type RDD, type Task } from 'kindling';
import { type Rows, withRoom } from './rows.ts';

const TAB = 9;
const LINE_FEED = 10;
const TEXT_BLOCK_BYTES = 2 ** 16;

/** Some rows of two blocks: each of the one matches each of the other. It is valid until the next patch is read. */
export interface Patch {
  sides: [Rows, Rows];
  ids: [Int32Array, Int32Array];
}

/** Which row of a pair a column shows. */
export type Side = 0 | 1;

/** Makes an RDD from the patches of each partition. They are found again each time, in the same order. */
export type Listing = <T extends object | number>(use: (patches: Iterable<Patch>, task: Task) => Iterable<T>) => RDD<T>;

/** For some partitions, the stretch of their pairs that is wanted. */
export type Page = Map<number, [from: number, to: number]>;

export type TextBlock = Block<{ text: Uint8Array }>;

/** How many pairs each partition has. */
export function pairsPerPartition(listing: Listing): Promise<number[]> {
  return listing((patches) => {
    let pairs = 0;
    for (const { ids } of patches) pairs += ids[0].length * ids[1].length;
    return [pairs];
  }).collect();
}

/** A line for each pair, or for those on one page. It holds the labels of these sides, with tabs between them. */
export function pairLines(listing: Listing, columns: Side[], page?: Page): RDD<TextBlock> {
  return listing((patches, { partition }) => {
    const stretch = page ? page.get(partition) : [0, Infinity];
    return stretch ? linesBetween(patches, columns, stretch[0], stretch[1]) : [];
  }).showAs(showLines);
}

export function showLines({ columns: { text } }: TextBlock): string[] {
  return new TextDecoder().decode(text).trimEnd().split('\n');
}

function* linesBetween(patches: Iterable<Patch>, columns: Side[], from: number, to: number): Iterable<TextBlock> {
  const writer = new LineWriter(columns);
  let passed = 0;
  for (const patch of patches) {
    const pairs = patch.ids[0].length * patch.ids[1].length;
    const end = Math.min(pairs, to - passed);
    for (let pair = Math.max(0, from - passed); pair < end;) {
      pair = writer.write(patch, pair, end);
      if (writer.isFull) yield writer.take();
    }
    if ((passed += pairs) >= to) break;
  }
  if (writer.lines > 0) yield writer.take();
}

class LineWriter {
  lines = 0;
  private text = new Uint8Array(2 * TEXT_BLOCK_BYTES);
  private length = 0;

  constructor(private readonly columns: Side[]) {}

  get isFull(): boolean {
    return this.length >= TEXT_BLOCK_BYTES;
  }

  /** Writes the patch's pairs from `pair` on, until `end` or until the block is full. Returns where it stopped. */
  write({ sides, ids: [inner, outer] }: Patch, pair: number, end: number): number {
    let i = pair % inner.length;
    let o = (pair - i) / inner.length;
    for (; pair < end && !this.isFull; pair++) {
      for (const side of this.columns) this.writeCell(sides[side], side === 0 ? inner[i] : outer[o]);
      this.text[this.length - 1] = LINE_FEED;
      this.lines++;
      if (++i < inner.length) continue;
      i = 0;
      o++;
    }
    return pair;
  }

  take(): TextBlock {
    const block = new Block(this.lines, { text: this.text.subarray(0, this.length) });
    this.lines = this.length = 0;
    return block;
  }

  private writeCell({ columns: { labels, starts } }: Rows, row: number): void {
    const from = starts[row];
    const to = starts[row + 1];
    let { length } = this;
    if (length + to - from >= this.text.length) this.text = withRoom(this.text, length + to - from + 1);
    const { text } = this;
    for (let at = from; at < to; at++) text[length++] = labels[at];
    text[length] = TAB;
    this.length = length + 1;
  }
}
