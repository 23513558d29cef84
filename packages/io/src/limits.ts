/** Past one of these, an input is refused by a message that names the limit. */
export const LIMITS = {
  /** Bytes in one line of text. */
  lineBytes: 64 * 2 ** 20,
  /** Bytes in one quoted cell of a CSV file. */
  quotedCellBytes: 16 * 2 ** 20,
  /** Columns in a CSV file. */
  columns: 100_000,
  /** Title and header lines above the first record, not counting blank ones. */
  headerLines: 10,
} as const;
