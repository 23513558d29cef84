import { Rows } from './rows.ts';
import { capacityOf } from './sizing.ts';

/** Some values that stand for many rows, each with the bytes of the rows that it stands for. */
export interface Sample<T> {
  values: T[];
  weights: number[];
}

/** Samples for each partition that will be planned, at the least. */
const PER_PARTITION = 24;

/** Takes every row at first and fewer later, so that a small input is seen well and a large one cheaply. */
export class Sampler<T> {
  readonly sample: Sample<T> = { values: [], weights: [] };
  private readonly widestGap: number;
  private seen = 0;

  constructor(
    taskMemory: number,
    private readonly valueAt: (rows: Rows, at: number) => T,
  ) {
    this.widestGap = capacityOf(taskMemory) / PER_PARTITION;
  }

  add(bytes: Uint8Array, count: number): void {
    const rows = new Rows(bytes);
    const rowsPerByte = count / bytes.length;
    const { values, weights } = this.sample;
    for (let at = 0; count > 0;) {
      const gap = Math.min(this.widestGap, this.seen / 2, Math.max(64 * 1024, this.seen / 128));
      // Strides vary a little, so as not to keep step with a pattern in the input.
      const stride = Math.min(count, Math.max(1, Math.floor(gap * rowsPerByte) - (values.length % 7)));
      const next = rows.skip(at, stride);
      values.push(this.valueAt(rows, at));
      weights.push(next - at);
      this.seen += next - at;
      at = next;
      count -= stride;
    }
  }
}

export function pooled<T>(samples: readonly Sample<T>[]): Sample<T> {
  return { values: samples.flatMap(({ values }) => values), weights: samples.flatMap(({ weights }) => weights) };
}

export function weightOf({ weights }: Sample<unknown>): number {
  return weights.reduce((sum, weight) => sum + weight, 0);
}

/** The values that cut the sampled rows into at most this many ranges of about equal weight. */
export function boundsOf<T extends string | number>(sample: Sample<T>, ranges: number): T[] {
  const { values, weights } = sample;
  const order = values.map((_, i) => i).sort((i, j) => (values[i] < values[j] ? -1 : values[i] > values[j] ? 1 : 0));
  const share = weightOf(sample) / ranges;
  const bounds: T[] = [];
  let passed = 0;
  for (const i of order) {
    if (passed >= share * (bounds.length + 1) && values[i] !== bounds.at(-1)) bounds.push(values[i]);
    passed += weights[i];
  }
  return bounds;
}
