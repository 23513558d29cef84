/** How a comparison ended: with the test that it failed, or as a pair. In the order of OUTCOMES in ../outcomes.ts. */
export enum Outcome {
  Length,
  Position,
  Signature,
  Distance,
  Repeat,
  Similarity,
  Pair,
  /** Left out of the funnel: members whose cells are not neighbours, say, have not met. */
  Uncounted,
}

const counts = memory.data(8 * 8, 8);

export function forgetOutcomes(): void {
  memory.fill(counts, 0, 8 * 8);
}

@inline export function countOutcome(outcome: Outcome, comparisons: i64): void {
  store<i64>(outcome << 3, load<i64>(outcome << 3, counts) + comparisons, counts);
}

export function outcomeCount(outcome: Outcome): f64 {
  return <f64>load<i64>(outcome << 3, counts);
}
