import type { LineSplitter } from 'kindling';
import type { Role } from '../columns/roles.ts';

/** A job's own form of line, which it reads beside tables. */
export interface LineForm extends LineSplitter {
  /** For messages, such as `id#(x,y)#terms`. */
  looksLike: string;
  /**
   * For a job that reads lines in another way than tables. A header of two columns above lines that fit is then skipped,
   * and does not make the file a table, unless it is called `.csv` or `.tsv`, or flags name its columns.
   */
  preferred?: boolean;
}

/** What a job expects of a file. */
export interface TableShape {
  /** The columns that it looks for. A first line that has their names is a header. */
  roles?: readonly Role[];
  /** Whether this is its second file, for which `--with-id` overrules `--id`, and so on. */
  second?: boolean;
  lines?: LineForm;
}
