export { form, type ParquetSplit, readRecords } from './read-rows.ts';
export { type ColumnType, mergeTypes, typeOfRecord } from './column-types.ts';
export { ParquetEncoder } from './encoder.ts';
