// What a table's tasks call. A function that a bundle exports goes to a worker by name, and any other as source.
export { parseRows } from './rows/parse-rows.ts';
export { countRows, readRows, showLines } from './rows/read-rows.ts';
