// CSV has an export path of its own, so that jobs that read plain text never load it.
export { planCsv, readCsvHeader, type CsvHeader, type CsvOptions, type CsvPlan, type CsvSplit } from './plan-csv.ts';
export { readCsv, type CsvBatch, type CsvReadOptions } from './read-csv.ts';
