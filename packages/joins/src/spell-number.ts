/**
 * A number as Python prints `round(value, 6)`.
 *
 * @example
 * ```ts
 * [1, 2 / 3, 0.00001, 1 / 128].map(spellNumber); // => ['1.0', '0.666667', '1e-05', '0.007812']
 * ```
 */
export function spellNumber(value: number): string {
  if (value < 0) return `-${spellNumber(-value)}`;
  const rounded = roundToSixPlaces(value);
  if (rounded !== 0 && (rounded < 1e-4 || rounded >= 1e16)) return rounded.toExponential().replace(/-(\d)$/, '-0$1');
  return Number.isInteger(rounded) ? `${rounded}.0` : String(rounded);
}

/** `toFixed` is exact, but rounds a tie up, and Python to even. The only ties are the odd multiples of 1/128. */
function roundToSixPlaces(value: number): number {
  const isTie = (value * 128) % 2 === 1;
  const roundedDown = isTie ? value.toFixed(7).slice(0, -1) : '';
  return Number(/[02468]$/.test(roundedDown) ? roundedDown : value.toFixed(6));
}
