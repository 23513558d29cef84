import { Rows } from '../../rows.ts';
import { type Legend, tagOf, wordOf } from '../lesson/legend.ts';
import { prefixOf } from './inspect.ts';
import type { Plan } from './plan.ts';
import { isWeighted } from './workload.ts';

/** For the views: each ranked record as its id, its place and its words, with the prefix in brackets. */
export function* showPrefixes(
  { columns: { bytes, target } }: { columns: { bytes: Uint8Array; target?: number } },
  legend: Legend,
  plan: Plan,
): Generator<string> {
  const rows = new Rows(bytes);
  for (const at of rows.offsets()) {
    const record = rows.record(at, isWeighted(plan));
    const words = record.terms.map((rank, i) => {
      const weight = record.weights?.[i] ?? 1;
      return wordOf(legend, rank) + (weight === 1 ? '' : `×${+weight.toFixed(2)}`);
    });
    const place = legend.columns.space === 'none' ? [] : [`(${record.x}, ${record.y})`];
    const prefix = `[${words.splice(0, prefixOf(record, plan)).join(' ')}]`;
    const group = target === undefined ? [] : [`→ group ${target}`];
    yield [tagOf(legend, record.rid), ...place, prefix, ...words, ...group].join(' ');
  }
}
