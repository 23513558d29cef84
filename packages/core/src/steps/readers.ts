// The reader of each form of table is loaded when it is first needed, and synchronously because `getNumPartitions` is.
import type { TableForm, TableFormat } from '@kindling/io';

/* eslint-disable @typescript-eslint/no-require-imports */
export const readers = {
  csv: (): typeof import('@kindling/io/csv') => require('@kindling/io/csv'),
  json: (): typeof import('@kindling/io/json') => require('@kindling/io/json'),
  parquet: (): typeof import('@kindling/io/parquet') => require('@kindling/io/parquet'),
};

export const formOf = (format: TableFormat): TableForm => readers[format]().form;
