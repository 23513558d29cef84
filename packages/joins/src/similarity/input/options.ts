// The flags of simjoin and setjoin.
import { arg } from 'kindling';
import { placeColumnOptions, recordOptions, type TableOptions, tableOptions } from 'kindling/tables';
import { MEASURES } from '../measures/measures.ts';
import { TOKENS, type Tokens } from './tokens.ts';

/** What {@link openRecords} reads of a job's values. All may be left out. */
export interface InputOptions extends TableOptions {
  tokens?: Tokens;
  records?: boolean;
  show?: string[];
  /** Recognises further headers at the top of a file of lines. */
  isHeader?(line: string): boolean;
  /** This and the folders are only checked against the others. */
  format?: 'text' | 'csv';
  output?: string;
  groups?: string;
  unmatched?: string;
  keepStages?: string;
}

function twoIds(word: string): [string, string] {
  const ids = word
    .replace(/^\((.*)\)$/, '$1')
    .split(',')
    .map((id) => id.trim());
  if (ids.length !== 2 || ids.includes('')) throw new Error(`expected two ids with a comma between them, such as 0,2`);
  return [ids[0], ids[1]];
}

/** The flags that `simjoin` has beside {@link joinOptions}. */
export const placeOptions = {
  km: arg.flag({ about: 'x and y are longitude and latitude, and d is in kilometres' }),
  ...placeColumnOptions,
};

/** The flags of `setjoin`, to spread into the `options` of a job that calls the three stages. */
export const joinOptions = {
  with: arg.input({ name: 'FILE', about: 'pair the input with this file, not with itself' }),
  tokens: arg.choice(TOKENS, { about: 'how text becomes terms; by default spaces for lines, and words for tables' }),
  measure: arg.choice(MEASURES, { default: 'jaccard', about: 'how similarity is measured' }),
  best: arg.integer({ name: 'K', min: 1, about: "keep only each record's K most similar partners" }),

  format: arg.choice(['text', 'csv'], { default: 'text', about: 'how pairs are written' }),
  show: arg.text({ name: 'COLUMN', many: true, about: 'with --format csv, write this column of both records' }),
  records: arg.flag({ about: 'write the two whole input lines after each pair' }),
  groups: arg.output({ name: 'DIR', about: 'also write each id with the least id of its group of duplicates' }),
  unmatched: arg.output({ name: 'DIR', about: "also write the ids of the input's records that are in no pair" }),
  why: arg.custom(twoIds, { name: 'ID,ID', about: 'say why this pair is or is not in the result' }),
  keepStages: arg.output({ name: 'DIR', check: false, about: 'save what each of the three stages made, as text' }),

  ...recordOptions,
  ...tableOptions,
  skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }),
};
