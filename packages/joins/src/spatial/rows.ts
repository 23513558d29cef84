import { Block, type RDD } from 'kindling';

export interface RowColumns {
  /** How many numbers each row has: one for a value, two for a point, four for a rectangle. */
  width: number;
  /** Row after row, so that one row costs one cache miss. */
  numbers: Float64Array;
  /** What each row prints as, in UTF-8, or the record that it carries. Rows that are only counted have no labels. */
  labels: Uint8Array;
  /** Where each label starts, and then where the last ends. Empty if there are no labels. */
  starts: Int32Array;
  /** The partition that the block is meant for. */
  target: number;
}

/** A block of rows of numbers: the record of the band join and of the spatial joins. */
export type Rows = Block<RowColumns>;

export function sizeInBytes({ columns: { numbers, labels, starts } }: Rows): number {
  return numbers.byteLength + labels.byteLength + starts.byteLength;
}

/** The row numbers 0, 1, 2, … */
export function rowIds(count: number): Int32Array {
  const ids = new Int32Array(count);
  for (let row = 0; row < count; row++) ids[row] = row;
  return ids;
}

/** A block as the views print it. */
export function* showRows({ rows, columns: { width, numbers } }: Rows): Iterable<string> {
  for (let row = 0; row < rows; row++) yield numbers.subarray(row * width, (row + 1) * width).join();
}

/** Shuffles each block to the partition that it is meant for. */
export function toTargets(blocks: RDD<Rows>, partitions: number): RDD<Rows> {
  return blocks
    .showAs(showRows)
    .shuffle(({ columns }) => columns.target, partitions)
    .showAs(showRows);
}

export function withRoom<A extends Float64Array | Int32Array | Uint8Array>(array: A, length: number): A {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => A)(Math.max(length, Math.ceil(array.length * 1.5)));
  larger.set(array);
  return larger;
}

/** Up to this many bytes, a loop copies faster than a call. */
const SHORT_LABEL = 48;

/** Gathers rows into blocks. It uses its memory again, so a block is valid until the next row is added. */
export class RowBuffer {
  count = 0;
  private numbers = new Float64Array(0);
  private labels = new Uint8Array(0);
  private starts = new Int32Array(1);
  private labelled = false;

  constructor(private readonly width: number) {}

  get bytes(): number {
    return this.count * this.width * 8 + (this.labelled ? this.starts[this.count] + (this.count + 1) * 4 : 0);
  }

  /** Adds the row whose numbers start at `source[at]`. */
  add(source: Float64Array, at = 0): void {
    const { width } = this;
    const start = this.count++ * width;
    if (start + width > this.numbers.length) this.numbers = withRoom(this.numbers, start + width);
    for (let i = 0; i < width; i++) this.numbers[start + i] = source[at + i];
  }

  /** Labels the row that was added last. */
  label(source: Uint8Array, from = 0, to = source.length): void {
    this.writeLabel(this.starts[this.count - 1], source, from, to);
  }

  /** Adds to the label of the row that was added last. */
  extendLabel(source: Uint8Array): void {
    this.writeLabel(this.starts[this.count], source, 0, source.length);
  }

  addRow({ columns: { numbers, labels, starts } }: Rows, row: number): void {
    this.add(numbers, row * this.width);
    if (starts.length > 0) this.label(labels, starts[row], starts[row + 1]);
  }

  addRows(source: Rows, ids: Int32Array): void {
    const { width } = this;
    const numbers = (this.numbers = withRoom(this.numbers, (this.count + ids.length) * width));
    const { numbers: from, labels, starts } = source.columns;
    for (let i = 0, at = this.count * width; i < ids.length; i++) {
      for (let next = ids[i] * width, end = next + width; next < end;) numbers[at++] = from[next++];
    }
    if (starts.length === 0) this.count += ids.length;
    for (let i = 0; i < ids.length && starts.length > 0; i++) {
      this.count++;
      this.label(labels, starts[ids[i]], starts[ids[i] + 1]);
    }
  }

  addAll({ rows, columns: { numbers, labels, starts } }: Rows): void {
    const first = this.count;
    this.count += rows;
    this.numbers = withRoom(this.numbers, this.count * this.width);
    this.numbers.set(numbers, first * this.width);
    if (starts.length === 0) return;
    const offset = this.starts[first];
    this.roomForLabels(offset + labels.length).set(labels, offset);
    for (let row = 1; row <= rows; row++) this.starts[first + row] = offset + starts[row];
  }

  /** Some rows of another block, as a block. */
  pick(source: Rows, ids: Int32Array, target: number): Rows {
    this.addRows(source, ids);
    return this.take(target);
  }

  /** Empties the buffer into a block. */
  take(target = 0): Rows {
    const { count, width, labelled } = this;
    this.count = 0;
    return new Block(count, {
      width,
      numbers: this.numbers.subarray(0, count * width),
      labels: this.labels.subarray(0, labelled ? this.starts[count] : 0),
      starts: this.starts.subarray(0, labelled ? count + 1 : 0),
      target,
    });
  }

  private writeLabel(at: number, source: Uint8Array, from: number, to: number): void {
    const labels = this.roomForLabels(at + to - from);
    if (to - from > SHORT_LABEL) labels.set(source.subarray(from, to), at);
    else for (let i = from, end = at; i < to; i++) labels[end++] = source[i];
    this.starts[this.count] = at + to - from;
  }

  private roomForLabels(bytes: number): Uint8Array {
    this.labelled = true;
    if (this.count >= this.starts.length) this.starts = withRoom(this.starts, this.count + 1);
    if (bytes > this.labels.length) this.labels = withRoom(this.labels, bytes);
    return this.labels;
  }
}
