import { arg } from 'kindling';
import type { ColumnOptions } from './table.ts';

export interface InputOptions extends ColumnOptions {
  with?: string;
  records?: boolean;
  inputFormat?: 'lines';
  skipBadLines: boolean;
  show?: string[];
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

export const placeOptions = {
  km: arg.flag({ about: 'x and y are longitude and latitude, and d is in kilometres' }),
  x: arg.text({ name: 'COLUMN', about: "a CSV file's column for x, or the longitude" }),
  y: arg.text({ name: 'COLUMN', about: "a CSV file's column for y, or the latitude" }),
};

export const joinOptions = {
  id: arg.text({ name: 'COLUMN', about: "a CSV file's column of ids" }),
  text: arg.text({ name: 'COLUMN', many: true, about: "a CSV file's column whose words are the terms" }),
  with: arg.input({ name: 'FILE', about: 'pair the input with this file, not with itself' }),
  records: arg.flag({ about: 'write the two whole input lines after each pair' }),
  format: arg.choice(['text', 'csv'], { default: 'text', about: 'how pairs are written' }),
  skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }),
  groups: arg.output({ name: 'DIR', about: 'also write each id with the least id of its group of duplicates' }),
  unmatched: arg.output({ name: 'DIR', about: "also write the ids of the input's records that are in no pair" }),
  why: arg.custom(twoIds, { name: 'ID,ID', about: 'say why this pair is or is not in the result' }),
  keepStages: arg.output({ name: 'DIR', check: false, about: 'save what each of the three stages made, as text' }),
};
