/** How a comparison ended: with the test that it failed, or as a pair. In the order of OUTCOMES in ../outcomes.ts. */
export enum Outcome {
  Length,
  Position,
  Signature,
  Distance,
  Repeat,
  Similarity,
  Pair,
}

const counts = memory.data(7 * 8, 8);

export function forgetOutcomes(): void {
  memory.fill(counts, 0, 7 * 8);
}

@inline export function countOutcome(outcome: Outcome, comparisons: i64): void {
  store<i64>(outcome << 3, load<i64>(outcome << 3, counts) + comparisons, counts);
}

export function outcomeCount(outcome: Outcome): f64 {
  return <f64>load<i64>(outcome << 3, counts);
}
