// `kindling/tables`: opens whatever table a user has, and finds its columns.
export { type Column, type Role, roles } from './columns/roles.ts';
export { openTable } from './open/open-table.ts';
export type { LineForm, TableShape } from './open/shape.ts';
export { placeColumnOptions, recordOptions, type TableOptions, tableOptions } from './options.ts';
export type { Row } from './rows/parse-rows.ts';
export type { RowBatch } from './rows/row-batch.ts';
export { parsePoint } from './columns/wkt.ts';
export type { Selection, Table } from './table.ts';
/** @internal */
export * as tasks from './tasks.ts';
