import { Block, type Context, type Task } from 'kindling';
import { ofKind } from '../../../blocks.ts';
import { type Legend, tagOf, wordOf } from '../../lesson/legend.ts';
import type { Replies } from '../../token-ordering/number-keys.ts';
import { type Numbering, translationOf } from '../../token-ordering/numbering.ts';
import type { Routed } from '../route-records.ts';
import type { Parsed } from '../../token-ordering/read-partition.ts';
import { NO_NUMBER, Rows } from '../../../rows.ts';
import { capacityOf, workingMemory } from '../../../sizing.ts';
import { type BagBlock, BagRows, BagWriter } from './bag-rows.ts';

/** A record's terms as ranks, in the order in which they were read. One that is left out has NO_NUMBER for its RID. */
export interface Ranks {
  rid: number;
  ranks: number[];
}

/** One for each record of an input partition, so that they can be zipped with their weights. */
export function* ranksAsRead(
  parsed: Iterable<Parsed>,
  replies: Iterable<Replies>,
  numbering: Numbering,
  task: Task,
): Generator<Ranks> {
  const { ranks, rids, firstRid } = translationOf(task.partition, replies, numbering);
  for (const { columns } of ofKind('records', parsed)) {
    const rows = new Rows(columns.bytes);
    for (const at of rows.offsets()) {
      const { rid: index, terms } = rows.record(at);
      yield { rid: rids ? rids[index] : firstRid + index, ranks: terms.map((term) => ranks[term]) };
    }
  }
}

export function* packBags(records: Iterable<[Ranks, weights: number[]]>, t: number, task: Task): Generator<BagBlock> {
  const blockBytes = Math.min(workingMemory(task.memory) / 16, 2 ** 21);
  const writer = new BagWriter(t);
  for (const [{ rid, ranks }, weights] of records) {
    if (rid !== NO_NUMBER) writer.add(rid, ranks, weights);
    if (writer.size >= blockBytes) yield writer.take();
  }
  if (writer.size > 0) yield writer.take();
}

/** As few as fit in memory, since each further group means more copies. No group gets a bag twice. */
export function groupsForBags(sc: Context, bytes: number, postedBytes: number): number {
  const needed = bytes <= capacityOf(sc.taskMemory) ? 1 : postedBytes / capacityOf(sc.taskMemory);
  return Math.max(sc.defaultPartitions, Math.ceil(needed / sc.parallelism) * sc.parallelism);
}

/** Sends each bag, once, to each group that owns a term of its prefix. */
export function* routeBags({ columns: { bytes } }: BagBlock, groups: number): Generator<Routed> {
  const rows = new BagRows(bytes);
  const offsetsFor = Array.from({ length: groups }, (): number[] => []);
  for (let at = 0; at < bytes.length; at += rows.size(at)) {
    for (let position = 0; position < rows.prefixLength(at); position++) {
      const offsets = offsetsFor[rows.term(at, position) % groups];
      if (offsets.at(-1) !== at) offsets.push(at);
    }
  }
  const parcel = new Uint8Array(bytes.length);
  for (const [target, offsets] of offsetsFor.entries()) {
    let size = 0;
    for (const at of offsets) {
      parcel.set(bytes.subarray(at, at + rows.size(at)), size);
      size += rows.size(at);
    }
    if (size > 0) yield new Block(offsets.length, { target, side: 0, bytes: parcel.subarray(0, size) });
  }
}

/** For the views: each bag as its id and its words, with the prefix in brackets. */
export function* showBags({ columns: { bytes } }: Block<{ bytes: Uint8Array }>, legend: Legend): Generator<string> {
  const rows = new BagRows(bytes);
  for (let at = 0; at < bytes.length; at += rows.size(at)) {
    const terms = Array.from({ length: rows.length(at) }, (_, position) => {
      const [term, weight] = [rows.term(at, position), rows.weight(at, position)];
      return term === 0 ? '(any)' : wordOf(legend, term) + (weight === 1 ? '' : `×${+weight.toFixed(2)}`);
    });
    const prefix = terms.splice(0, rows.prefixLength(at));
    yield `${tagOf(legend, rows.rid(at))} [${prefix.join(' ')}] ${terms.join(' ')}`.trimEnd();
  }
}
