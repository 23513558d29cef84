// `--groups` and `--unmatched`. Each lists records in the order of their ids, so each makes a pair for the records that
// it has something to say of, and goes through the record join.
import type { Context, RDD, Task } from 'kindling';
import { ofKind, type Parcel } from '../../blocks.ts';
import { summariesOf } from '../../exchange.ts';
import { connectedComponents } from '../../graph/connected-components.ts';
import { PAIR_BYTES, type RidPair, Rows } from '../../rows.ts';
import { showNothing } from '../lesson/show.ts';
import type { RidPairs } from '../rid-pairs/find-rid-pairs.ts';
import { packPairs, type Paired } from '../rid-pairs/pair-blocks.ts';
import type { Records } from '../token-ordering/order-tokens.ts';
import { type Finish, joinLabels } from './join-labels.ts';
import type { LabelParcel } from './labels.ts';
import { type RidRanges, ridsOf } from './ranges.ts';

/** A line for every record: its id, a tab, and the least id that it is connected to by pairs. */
export async function groupLines(sc: Context, records: Records, pairs: RidPairs): Promise<RDD<string>> {
  const { count } = records;
  const edges = pairs.blocks.mapPartitions((blocks, task) => fewEdgesIn(blocks, count, task));
  const least = await connectedComponents(edges.setName('pairs, as edges'));
  const links = least.filter(([rid, first]) => rid !== first);
  return listRecords(sc, records, links, (_, id, leastId) => `${id}\t${leastId ?? id}`);
}

/** The ids of the first side's records that are in no pair. */
export async function unmatchedIds(sc: Context, records: Records, pairs: RidPairs): Promise<RDD<string>> {
  const [firstSide] = records.sides;
  const matched = pairs.blocks.mapPartitions((blocks) => matchedIn(blocks, firstSide)).setName('records in a pair');
  return listRecords(sc, records, matched, (rid, id, link) => (rid < firstSide && !link ? id : undefined));
}

/** A record's line, if it gets one. `linked` is the id of the record that it is linked to, if there is one. */
type LineOf = (rid: number, id: string, linked: string | undefined) => string | undefined;
type Link = [from: number, to: number];

function* edgesIn(blocks: Iterable<Paired>): Generator<Link> {
  for (const { columns } of ofKind('pairs', blocks)) {
    const rows = new Rows(columns.bytes);
    for (let at = 0; at < columns.bytes.length; at += PAIR_BYTES) {
      const { a, b } = rows.pair(at);
      yield [a, b];
    }
  }
}

/** Leaves out each pair whose records the partition's earlier pairs connect, if a union-find of all RIDs fits in memory. */
export function* fewEdgesIn(blocks: Iterable<Paired>, rids: number, task: Task): Generator<Link> {
  if (rids * 8 > task.memory) return yield* edgesIn(blocks);
  // Each RID holds how far below it its parent is, so the zeros of a new array make every RID a root.
  const below = new Uint32Array(rids);
  const rootOf = (rid: number): number => {
    for (; below[rid] > 0; rid -= below[rid]) below[rid] += below[rid - below[rid]];
    return rid;
  };
  for (const edge of edgesIn(blocks)) {
    const a = rootOf(edge[0]);
    const b = rootOf(edge[1]);
    if (a === b) continue;
    below[Math.max(a, b)] = Math.abs(a - b);
    yield edge;
  }
}

/** Links each RID below `end` that is in a pair to itself, once. */
export function* matchedIn(blocks: Iterable<Paired>, end: number): Generator<Link> {
  const seen = new Uint8Array(Math.ceil(end / 8));
  for (const edge of edgesIn(blocks)) {
    for (const rid of edge) {
      if (rid >= end || seen[rid >> 3] & (1 << (rid & 7))) continue;
      seen[rid >> 3] |= 1 << (rid & 7);
      yield [rid, rid];
    }
  }
}

async function listRecords(sc: Context, records: Records, links: RDD<Link>, lineOf: LineOf): Promise<RDD<string>> {
  const blocks = links
    .map(([a, b]): RidPair => ({ a, b, distance: 0, similarity: 0 }))
    .mapPartitions(packPairs)
    .showAs(showNothing)
    .cache();
  const summaries = await summariesOf(blocks, 'number of records to list');
  // Ranges then begin at whole RIDs, so that no record is listed by two.
  for (const { sample } of summaries) sample.values = sample.values.map(Math.floor);
  const finish: Finish<string> = (parcels, labels, ranges, task) => listRange(parcels, labels, ranges, task, lineOf);
  return joinLabels(sc, records, { blocks, summaries }, finish, { mayCopyLabels: false }).setName('list of records');
}

export function* listRange(
  links: Iterable<Parcel>,
  labels: Iterable<LabelParcel>,
  ranges: RidRanges,
  task: Task,
  lineOf: LineOf,
): Generator<string> {
  const [first, end] = ridsOf(ranges, task.partition);
  const bytes = Buffer.concat(Array.from(links, ({ columns }) => columns.bytes));
  const rows = new Rows(bytes);
  const linkAt = new Int32Array(end - first).fill(-1);
  for (const at of rows.offsets()) linkAt[rows.pair(at).a - first] = at;

  for (const { columns } of Array.from(labels).sort((a, b) => a.columns.firstRid - b.columns.firstRid)) {
    const own = new Rows(columns.bytes);
    let rid = columns.firstRid;
    for (const at of own.offsets()) {
      const link = linkAt[rid - first];
      const line = lineOf(rid++, own.label(at).id, link < 0 ? undefined : rows.label(link + PAIR_BYTES).id);
      if (line !== undefined) yield line;
    }
  }
}
