import { Block, type Task } from 'kindling';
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
}

/** Whole lines, which `saveAsTextFile` writes as they are. */
export type TextBlock = Block<{ text: Uint8Array }>;

/** Sorts one range of the result, gives each pair the label of its a, and spells it. */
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
  loadLabels(bench, labels, ranges, task.partition);
  const pairs = bench.bytes();
  for (const { columns } of parcels) pairs.append(columns.bytes);
  bench.kernels.sortPairs(pairs.handle);
  for (let lines; (lines = bench.kernels.writePairs(text.handle, csv, layout.distances, layout.lines)) > 0;) {
    yield new Block(lines, { text: text.view() });
  }
}

function headerOf({ distances, lines }: Layout): string {
  return `id1,id2,${distances ? 'distance,' : ''}similarity${lines ? ',record1,record2' : ''}\n`;
}
