import type { Context } from 'kindling';
import { sumOf } from '../../sizing.ts';

/** How a comparison can end: with the test that it failed, or as a pair. In the order of kernels/outcomes.ts. */
export const OUTCOMES = ['length', 'position', 'signature', 'distance', 'repeat', 'similarity', 'pair'] as const;
export type Outcome = (typeof OUTCOMES)[number];
export type Outcomes = Record<Outcome, number>;

export function noOutcomes(): Outcomes {
  return { length: 0, position: 0, signature: 0, distance: 0, repeat: 0, similarity: 0, pair: 0 };
}

const STEP_NAMES: Record<Outcome, string> = {
  length: 'pass the length filter',
  position: 'pass the position filter',
  signature: 'pass the signature filter',
  distance: 'are near enough',
  repeat: 'meet for the first time',
  similarity: 'are similar enough',
  pair: '',
};

export interface FunnelShape {
  allPairs: number;
  hasPlaces: boolean;
  /** With s = 0 a pair need share no term. */
  usesPrefixes: boolean;
  eachPairOnce: boolean;
  /** With `best`, how many pairs are left in the end. */
  bestPairs?: number;
}

/** Tells the views how many candidates each filter left. At full speed the signature is tested first. */
export function tellFunnel(sc: Context, groups: readonly { outcomes: Outcomes }[], shape: FunnelShape): void {
  const { allPairs, hasPlaces, usesPrefixes, eachPairOnce, bestPairs } = shape;
  const total = (outcome: Outcome): number => sumOf(groups, ({ outcomes }) => outcomes[outcome]);
  const filters: Outcome[] = eachPairOnce
    ? ['length', 'position', 'signature', 'distance', 'similarity']
    : ['signature', 'length', 'position', 'distance', 'repeat', 'similarity'];
  const shared = [usesPrefixes && 'a prefix term', hasPlaces && 'a cell'].filter(Boolean).join(' and ') || 'a group';

  let left = sumOf(OUTCOMES, total);
  const steps = new Map([
    ['all pairs', allPairs],
    [eachPairOnce ? `share ${shared}` : 'comparisons', left],
  ]);
  for (const filter of filters)
    if (hasPlaces || filter !== 'distance') steps.set(STEP_NAMES[filter], (left -= total(filter)));
  if (bestPairs !== undefined) steps.set('are among the best', bestPairs);
  const funnel = sc.funnel('pairs', [...steps.keys()]);
  for (const [step, count] of steps) funnel.add(step, count);
}
