// The way from bytes to numbers, with no string between, for the lines that kernels/figures.wasm.ts can read.
import { Block } from 'kindling';
import { instantiateKernels, type KernelExports } from '../../wasm/load.ts';
import type { RowBuffer } from '../rows.ts';

interface FigureKernels extends KernelExports, Record<'numbers' | 'labels' | 'starts' | 'next', { value: number }> {
  openText(bytes: number): number;
  readLines(at: number, end: number, width: number, slots: number, largestX: number, largestY: number): number;
}

/** One for each thread. It holds one chunk, so a `PlainLines` is valid until the next is made. */
let kernels: FigureKernels | undefined;

export class PlainLines {
  private readonly kernels = (kernels ??= instantiateKernels<FigureKernels>('figures'));
  private readonly text: number;
  private readonly slots: number;

  /** `order` has the field of each of a row's numbers. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly order: readonly number[],
    private readonly onGlobe: boolean,
  ) {
    this.text = this.kernels.openText(bytes.length);
    new Uint8Array(this.kernels.memory.buffer).set(bytes, this.text);
    this.slots = order.reduce((slots, field, slot) => slots | (slot << (8 * field)), 0);
  }

  /** Adds some plain lines from `start` on, and returns where they end: at `start`, if that line is not plain. */
  readInto(buffer: RowBuffer, start: number, labelled: boolean): number {
    const { kernels, text, slots } = this;
    const [end, width] = [text + this.bytes.length, this.order.length];
    const [largestX, largestY] = this.onGlobe ? [360, 90] : [Infinity, Infinity];
    const rows = kernels.readLines(text + start, end, width, slots, largestX, largestY);
    if (rows === 0) return start;
    const memory = kernels.memory.buffer;
    const numbers = new Float64Array(memory, kernels.numbers.value, rows * width);
    const starts = new Int32Array(memory, kernels.starts.value, labelled ? rows + 1 : 0);
    const labels = new Uint8Array(memory, kernels.labels.value, starts.at(-1) ?? 0);
    buffer.addAll(new Block(rows, { width, numbers, labels, starts, target: 0 }));
    return kernels.next.value - text;
  }
}
