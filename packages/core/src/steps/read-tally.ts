// What a source leaves out is counted in the tasks, and told by the driver.
import { type CellReporting, InputError, type Split } from '@kindling/io';
import type { StepTask } from '../model/step.ts';
import type { Accumulator } from '../shared/accumulator.ts';

interface Tally {
  badLines: number;
  /** The earliest bad line or, if there is none, the first row that was left out. */
  first?: Pick<InputError, 'message' | 'file' | 'lineNumber'>;
  /** Rows, by the reason. */
  leftOut: Record<string, number>;
  /** Cells, by their description. */
  emptied: Record<string, number>;
  hasRecord: boolean;
  isComplete: boolean;
}

/** By partition, so that reading one again does not count its lines twice. */
export type Tallies = Record<number, Tally>;

export function mergeTallies(a: Tallies, b: Tallies): Tallies {
  return Object.assign(a, b);
}

export interface Counting {
  skipBadLines: boolean;
  tallies?: Accumulator<Tallies>;
}

/** Gives the function that is told of the bytes read. */
export function progressThrough(splits: Pick<Split, 'start' | 'end'>[], task: StepTask): (bytes: number) => void {
  const total = splits.reduce((sum, { start, end }) => sum + end - start, 0);
  let read = 0;
  return (bytes) => task.progress(Math.min(1, (read += bytes) / total));
}

/** One task's count. */
export class ReadTally {
  readonly reporting: CellReporting;
  private readonly tally: Tally = { badLines: 0, leftOut: {}, emptied: {}, hasRecord: false, isComplete: false };
  /** The lines and rows that did not become records. */
  private lost = 0;

  constructor(
    private readonly task: StepTask,
    private readonly counting: Counting,
    splits: Split[],
  ) {
    const { tally } = this;
    this.reporting = {
      notice: task.notice,
      onRead: progressThrough(splits, task),
      onBadLine: counting.skipBadLines ? (error) => this.countBadLine(error) : undefined,
      onHeaderLine: () => void this.lost++,
      onLeftOut: (why, asError) => {
        tally.first ??= { message: asError().message };
        tally.leftOut[why] = (tally.leftOut[why] ?? 0) + 1;
        this.lost++;
      },
      onEmptied: (cells, which) => void (tally.emptied[which] = (tally.emptied[which] ?? 0) + cells),
    };
  }

  /** Hands on the batches, and notes whether any of their rows was kept by the steps that read them. */
  *watch<T>(batches: Iterable<T[]>, rowsIn = (batch: T[]) => batch.length): Generator<T[]> {
    const { tally } = this;
    for (const batch of batches) {
      const lostIfAll = tally.hasRecord || !this.counting.tallies ? 0 : this.lost + rowsIn(batch);
      yield batch;
      tally.hasRecord ||= this.lost < lostIfAll;
    }
    tally.isComplete = true;
    this.publish();
  }

  private countBadLine({ message, file, lineNumber }: InputError): void {
    const { tally } = this;
    // A line that cannot be decoded is met before the lines above it are parsed.
    const isEarlier = tally.badLines === 0 || (tally.first!.file === file && lineNumber! < tally.first!.lineNumber!);
    if (isEarlier) tally.first = { message, file, lineNumber };
    tally.badLines++;
    this.lost++;
    this.publish();
  }

  private publish(): void {
    this.counting.tallies?.add({ [this.task.partition]: this.tally });
  }
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** What the user is to be told. Throws if all of the source's `partitions` have been read, and nothing was kept. */
export function noticesOn(tallies: Tallies, partitions: number): string[] {
  const all = Object.values(tallies);
  const first = (all.find(({ badLines }) => badLines > 0) ?? all.find((tally) => tally.first))?.first?.message;
  if (first && all.length === partitions && all.every(({ isComplete, hasRecord }) => isComplete && !hasRecord)) {
    throw new InputError(`No record is left, because every line would be left out. The first: ${first}`);
  }
  const badLines = all.reduce((sum, tally) => sum + tally.badLines, 0);
  const totals = (kind: 'leftOut' | 'emptied'): [string, number][] => {
    const sums = new Map<string, number>();
    for (const [key, count] of all.flatMap((tally) => Object.entries(tally[kind])))
      sums.set(key, (sums.get(key) ?? 0) + count);
    return [...sums];
  };
  return [
    ...(badLines > 0 ? [`Left out ${counted(badLines, 'bad line')}. The first: ${first}`] : []),
    ...totals('leftOut').map(([why, rows]) => `Left out ${counted(rows, 'row')} ${why}.`),
    ...totals('emptied').map(([which, cells]) => `Took ${counted(cells, 'cell')} ${which} as empty.`),
  ];
}
