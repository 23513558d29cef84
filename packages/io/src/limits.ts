/** Past one of these, an input is refused by a message that names the limit. */
export const LIMITS = {
  /** Bytes in one line of text. */
  lineBytes: 64 * 2 ** 20,
  /** Characters in one row of a CSV file, with its quoted line breaks. */
  rowLength: 16 * 2 ** 20,
  /** Columns in a CSV file. */
  columns: 100_000,
  /** Title and header lines above the first record, not counting blank ones. */
  headerLines: 10,
} as const;
