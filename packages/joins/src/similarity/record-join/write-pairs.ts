import { Block, formatRow, type Task } from 'kindling';
import type { Parcel } from '../../blocks.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { type LabelParcel, loadLabels } from './labels.ts';
import type { RidRanges } from './ranges.ts';

/** How a pair is written. */
export interface Layout {
  format: 'text' | 'csv';
  /** Without them, a line of text is `(id1,id2)`, a tab, and the similarity. */
  distances: boolean;
  /** Whether the two whole input lines follow. */
  lines: boolean;
  /** The names of the columns whose cells the labels carry. Only a table shows them. */
  shown?: string[];
}

/** Whole lines, which `saveAsTextFile` writes as they are. */
export type TextBlock = Block<{ text: Uint8Array }>;

/** Sorts one range of the result, gives each pair the label of its a, and formats it. */
export function* writePairs(
  parcels: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  layout: Layout,
  task: Task,
): Generator<TextBlock> {
  const csv = layout.format === 'csv';
  if (csv && task.partition === 0) yield new Block(1, { text: Buffer.from(headerOf(layout)) });

  using bench = Workbench.borrow();
  const text = bench.bytes(320 * 1024);
  const { distances, lines, shown = [] } = layout;
  sortRange(bench, parcels, labels, ranges, task.partition);
  for (let rows; (rows = bench.kernels.writePairs(text.handle, csv, distances, lines, shown.length)) > 0;) {
    yield new Block(rows, { text: text.view() });
  }
}

/** Readies the kernels to give the pairs of one range in order. */
export function sortRange(
  bench: Workbench,
  parcels: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  range: number,
): void {
  loadLabels(bench, labels, ranges, range);
  const pairs = bench.bytes();
  let count = 0;
  for (const { rows, columns } of parcels) {
    pairs.append(columns.bytes);
    count += rows;
  }
  bench.kernels.sortPairs(pairs.handle, count);
}

function headerOf({ distances, lines, shown = [] }: Layout): string {
  const ofBoth = [...shown, ...(lines ? ['record'] : [])].flatMap((name) =>
    [1, 2].map((side) => `${name}${/\d$/.test(name) ? '_' : ''}${side}`),
  );
  return `${formatRow(['id1', 'id2', ...(distances ? ['distance'] : []), 'similarity', ...ofBoth])}\n`;
}
