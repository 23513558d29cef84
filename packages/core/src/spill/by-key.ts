// Brings equal keys together in bounded memory. All goes into one table while it fits. When it does not, the records
// are dealt into buckets on disk by their key's hash, and each bucket is treated in the same way.
import { KindlingError } from '../errors.ts';
import type { Pair } from '../model/partitioner.ts';
import type { StepTask } from '../model/step.ts';
import type { Batches } from '../values/batches.ts';
import { scramble } from '../values/hash.ts';
import { hashWords } from '../values/key-words.ts';
import { formatBytes, preview } from '../values/preview.ts';
import { EncodedPairs } from './encoded-pairs.ts';
import { FrameWriter } from './frame-writer.ts';
import { type PairBatch, pairBatchesOf } from './pair-batch.ts';
import { Run } from './record-buffer.ts';

/** What a keyed operator keeps in memory. An operator with several inputs numbers them as sides. */
export interface KeyedTable<Out> {
  /** How many of the sides it holds. The others stream past it in `results`. */
  readonly heldSides: number;
  readonly keyCount: number;
  readonly bytes: number;
  add(batch: PairBatch, side: number): void;
  /** What it holds of one side, as pairs that `add` would take again. */
  unload(side: number): Iterable<PairBatch>;
  results(streamed: Batches<Pair>[]): Batches<Out>;
  /** The key to blame when the table cannot be split, and what to do about it. */
  heaviest(): { key: unknown; remedy: string };
}

const BUCKETS = 32;
/** Keys that are still together at this depth have the same hash. */
const MAX_SPLITS = 7;
/** One key cannot be split, so it may take this many times a task's share before it is refused. */
const ONE_KEY_ALLOWANCE = 2;
const LEAST_ONE_KEY_BYTES = 16 * 2 ** 20;

export function* byKey<Out>(
  sides: Batches<Pair>[],
  newTable: () => KeyedTable<Out>,
  task: StepTask,
  depth = 0,
): Batches<Out> {
  const gathered = gather(sides, newTable(), task, depth);
  if (!(gathered instanceof Buckets)) return yield* gathered.results(sides.slice(gathered.heldSides));
  for (const bucket of gathered.runs) yield* byKey(bucket, newTable, task, depth + 1);
  gathered.remove();
}

function gather<Out>(
  sides: Batches<Pair>[],
  empty: KeyedTable<Out>,
  task: StepTask,
  depth: number,
): KeyedTable<Out> | Buckets {
  let holder: KeyedTable<Out> | Buckets = empty;
  for (const [side, batches] of sides.entries()) {
    if (!(holder instanceof Buckets) && side >= holder.heldSides) break;
    for (const batch of pairBatchesOf(batches, task)) {
      holder.add(batch, side);
      if (!(holder instanceof Buckets) && holder.bytes > task.memory)
        holder = relieve(holder, sides.length, task, depth);
    }
  }
  if (holder instanceof Buckets) holder.flush();
  return holder;
}

function relieve<Out>(table: KeyedTable<Out>, sides: number, task: StepTask, depth: number): KeyedTable<Out> | Buckets {
  if (table.keyCount > 1 && depth < MAX_SPLITS) {
    const buckets = new Buckets(sides, task, depth);
    for (let side = 0; side < table.heldSides; side++) for (const batch of table.unload(side)) buckets.add(batch, side);
    return buckets;
  }
  const limit = Math.max(LEAST_ONE_KEY_BYTES, task.memory * ONE_KEY_ALLOWANCE);
  if (table.bytes <= limit) return table;
  const { key, remedy } = table.heaviest();
  throw new KindlingError(
    `The values of the key ${preview(key)} take more than the ${formatBytes(limit)} that one task can hold. ${remedy}, or raise --memory.`,
  );
}

class Buckets {
  /** For each bucket, a run for each side. */
  readonly runs: Run<Pair>[][];
  readonly remove: () => void;
  private readonly writer: FrameWriter;

  constructor(
    private readonly sides: number,
    task: StepTask,
    private readonly depth: number,
  ) {
    const file = task.spillFile();
    this.remove = () => file.remove();
    this.runs = Array.from({ length: BUCKETS }, () => Array.from({ length: sides }, () => new Run<Pair>(file)));
    const runs = this.runs.flat();
    this.writer = new FrameWriter(runs.length, task, (run, frame) => runs[run].addFrame(frame));
  }

  add(batch: PairBatch, side: number): void {
    // A new salt at each depth, or the keys of one bucket would stay together.
    const salt = Math.imul(this.depth + 1, 0x9e3779b9);
    const { words, starts, ends } = batch.keyWords();
    const runs = new Int32Array(batch.length);
    for (let i = 0; i < runs.length; i++) {
      runs[i] = (scramble(hashWords(words, starts[i], ends[i]) ^ salt) & (BUCKETS - 1)) * this.sides + side;
    }
    if (batch instanceof EncodedPairs) return this.writer.addEncoded(batch, runs);
    const pairs = batch.values().map((value, i) => [batch.keyAt(i), value]);
    let next = 0;
    this.writer.add(pairs, { partitionOf: () => runs[next++] });
  }

  flush(): void {
    this.writer.flush();
  }
}
