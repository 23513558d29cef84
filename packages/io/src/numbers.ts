const DECIMAL = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?\s*$/;

/**
 * Reads a finite number as people type it (`1e-3`, `+2.5`, `.5`, padded). Anything else is NaN, including what
 * `Number` would let through: an empty text, `0x10` and `Infinity`.
 *
 * @param decimalComma Whether a comma may stand for the decimal point, as in `2,5`.
 */
export function parseDecimal(text: string, decimalComma = false): number {
  const plain = decimalComma ? text.replace(',', '.') : text;
  const value = DECIMAL.test(plain) ? Number(plain) : NaN;
  if (Number.isFinite(value)) return value;
  // The typographic minus sign comes with numbers that were copied from a page.
  return text.includes('−') ? parseDecimal(text.replaceAll('−', '-'), decimalComma) : NaN;
}
