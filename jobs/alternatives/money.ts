/** The most whole cents that are at most `percent` above `cents`. In integers, because 100 × 1.15 is below 115 in doubles. */
export function raisedBy(cents: number, percent: number): number {
  const [mantissa, exponent] = percent.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const places = fraction.length - Number(exponent);
  const numerator = BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -places));
  const denominator = 100n * 10n ** BigInt(Math.max(0, places));
  return cents + Number((BigInt(cents) * numerator) / denominator);
}

export function spellCents(cents: number): string {
  return (cents / 100).toFixed(2);
}
