/** Makes the object for one row of a source, from the value of each of its columns. */
export type RowMaker<Source> = (source: Source, row: number) => Record<string, unknown>;

/** V8 keeps an object with more fields than this as a hash table, however it is made. */
const MOST_LITERAL_FIELDS = 120;

/** A generated object literal is several times as fast as a loop that sets fields by name. The names are quoted in it. */
export function rowMaker<Source>(
  names: readonly string[],
  valueOf: (source: Source, row: number, column: number) => unknown,
): RowMaker<Source> {
  const byLoop: RowMaker<Source> = (source, row) =>
    Object.fromEntries(names.map((name, column) => [name, valueOf(source, row, column)]));
  // In a literal, `__proto__` would set the prototype.
  if (names.length > MOST_LITERAL_FIELDS || names.includes('__proto__')) return byLoop;
  const fields = names.map((name, column) => `${JSON.stringify(name)}: valueOf(source, row, ${column})`);
  try {
    return new Function('valueOf', `return (source, row) => ({ ${fields.join(', ')} });`)(valueOf);
  } catch {
    return byLoop; // Node was told not to run generated code.
  }
}
