export { form } from './json-table.ts';
export type { JsonSplit } from './json-texts.ts';
export { planValues, readValues } from './json-values.ts';
