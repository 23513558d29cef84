import { sizeOf, sizeOfAll } from '../values/size.ts';
import { emptyArray } from '../values/batches.ts';

type Add = (combiner: unknown, value: unknown) => unknown;
type Create = ((value: unknown) => unknown) | undefined;

/** With fewer combiners than this, all fit the processor's cache. */
const CACHED_COMBINERS = 4096;

/** The running totals of a reduction, by key number. */
export class Combiners {
  count = 0;
  /** The value that is being added, for the error if that fails. */
  position = 0;
  /** While all are numbers, as counts and sums are, they are kept unboxed, where the collector need not look. */
  private numbers?: Float64Array = new Float64Array(64);
  private others: unknown[] = [];
  /** A sample would miss one huge combiner, so the largest that was seen is counted apart. */
  largest = { entry: 0, bytes: 0 };
  /** Kept only so that the compiler does not drop the reads that warm the cache. */
  protected touched = 0;

  get bytes(): number {
    return this.numbers?.byteLength ?? (this.count > 1 ? sizeOfAll(this.others, 0, 16) : 0) + this.largest.bytes;
  }

  at(entry: number): unknown {
    return this.numbers ? this.numbers[entry] : this.others[entry];
  }

  /** Adds each value to the combiner of its entry. An entry that is new is always the next one. */
  addAll(entries: Int32Array, values: unknown[], create: Create, add: Add): void {
    this.position = 0;
    if (this.numbers) this.addToNumbers(entries, values, create, add);
    if (this.numbers || values.length === 0) return;
    this.addToOthers(entries, values, create, add);
    const entry = entries[entries.length - 1];
    const bytes = sizeOf(this.others[entry]);
    if (bytes > this.largest.bytes) this.largest = { entry, bytes };
  }

  private addToOthers(entries: Int32Array, values: unknown[], create: Create, add: Add): void {
    const { others } = this;
    if (others.length >= CACHED_COMBINERS) this.warmOthers(entries);
    for (let i = this.position; i < values.length; this.position = ++i) {
      const entry = entries[i];
      if (entry < others.length) others[entry] = add(others[entry], values[i]);
      else this.count = others.push(create ? create(values[i]) : values[i]);
    }
  }

  /** Stops after the first result that is no number. */
  private addToNumbers(entries: Int32Array, values: unknown[], create: Create, add: Add): void {
    const numbers = this.roomFor(values.length);
    if (this.count >= CACHED_COMBINERS) this.warmNumbers(numbers, entries);
    for (let i = 0; i < values.length; this.position = ++i) {
      const entry = entries[i];
      const total = entry < this.count ? add(numbers[entry], values[i]) : create ? create(values[i]) : values[i];
      if (entry === this.count) this.count++;
      if (typeof total === 'number') numbers[entry] = total;
      else return this.box(numbers, entry, total);
    }
  }

  private roomFor(more: number): Float64Array {
    const old = this.numbers!;
    if (this.count + more <= old.length) return old;
    this.numbers = new Float64Array(2 * this.count + more);
    this.numbers.set(old);
    return this.numbers;
  }

  private box(numbers: Float64Array, entry: number, total: unknown): void {
    this.others = emptyArray(0);
    for (let i = 0; i < this.count; i++) this.others.push(i === entry ? total : numbers[i]);
    this.numbers = undefined;
    this.position++;
  }

  /** As in `KeyTable`: a short loop lets the processor fetch many combiners at once. */
  private warmNumbers(numbers: Float64Array, entries: Int32Array): void {
    let sum = 0;
    for (let i = 0; i < entries.length; i++) sum += numbers[entries[i]];
    this.touched = sum > 0 ? 1 : 0;
  }

  private warmOthers(entries: Int32Array): void {
    const { others } = this;
    let touched = 0;
    for (let i = 0; i < entries.length; i++)
      if (entries[i] < others.length && typeof others[entries[i]] === 'string') touched++;
    this.touched = touched;
  }
}
