import type { Context, RDD } from 'kindling';
import type { Space } from './fields.ts';
import type { Raw, ReadSettings } from './raw.ts';

/** One side of a join. */
export interface Source extends Pick<ReadSettings, 'tokens' | 'cells'> {
  records: RDD<Raw>;
  /** Fails, or where bad lines are skipped gives a notice, that `count` records have the id of an earlier one. */
  reportRepeat(id: string, count: number): Promise<void>;
}

/** What the first stage reads. */
export interface Input<S extends Source = Source> {
  /** One for a join of a file with itself, or two. */
  sources: S[];
  space: Space;
  /** Whether whole lines are kept beside the ids. */
  keepLines: boolean;
  /** The names of the columns that the result shows. */
  shown?: string[];
  /** Advice for someone on a terminal whose join finds no pairs. */
  whatToTry?: string;
}

/** Each partition builds a dictionary of much the same terms, so where memory allows, several are read as one. */
export function partitionsReadTogether(sc: Context): number {
  return Math.max(1, Math.min(4, sc.taskMemory / 2 ** 23));
}
