// CSV has an export path of its own, so that jobs that read plain text never load it.
import type { TableForm } from '../table/table-form.ts';
import { type CsvSplit, planCsv } from './plan-csv.ts';
import { readCells } from './read-cells.ts';
import { readHead } from './read-head.ts';

export { planCsv, readCsvHeader, type CsvHeader, type CsvPlan, type CsvSplit } from './plan-csv.ts';
export type { CsvReadOptions } from './read-cells.ts';
export { readCsv, type CsvBatch } from './read-csv.ts';

export const form: TableForm<CsvSplit> = {
  readHead,
  plan: (files, minPartitions, options) => planCsv(files, minPartitions, options).partitions,
  readCells,
};
