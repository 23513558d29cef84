// Stage 2 against the definition, for every measure and every way in which it can be planned. ROUNDS=5000 tries more.
import test from 'ava';
import { itemsOf, seeded } from '../simjoin/brute-force.ts';
import { asText, MEASURES, pairsByDefinition, ranked, similarities } from './definition.ts';
import { planFor, runStageTwo } from './stage-two.ts';

const ROUNDS = Number(process.env.ROUNDS ?? 15);
const SHAPES = [
  { count: 150, vocabulary: 5, longest: 4 },
  { count: 200, vocabulary: 60, longest: 12 },
  { count: 200, vocabulary: 5000, longest: 20 },
  { count: 140, vocabulary: 600, longest: 250 },
  { count: 140, vocabulary: 1e6, longest: 250 },
];

for (const [m, measure] of MEASURES.entries()) {
  test(`${measure} agrees with the definition, also at thresholds that pairs meet exactly`, (t) => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const dice = seeded(seed * 10 + m);
      const { pick, below, random } = dice;
      const width = pick([0, 0, 4, 30, 200]);
      const items = itemsOf(dice, { ...SHAPES[seed % SHAPES.length], place: () => [below(width), below(width)] });
      // Sums of these weights are exact, so the order of adding does not matter.
      const input = ranked(items, measure === 'weights' ? () => pick([1, 1, 1, 1, 2, 0.75, 0.125, 9, 0]) : undefined);
      const scores = similarities(input, measure);
      const met = scores.flat().filter((score) => score > 0.05 && score < 1);
      const s = pick([0, 1, 1e-12, random(), ...[0, 1, 2, 3].map(() => pick(met) ?? 0.5)]);
      const query = { d: pick([1, 5, 20]), s, best: pick([undefined, undefined, undefined, 1, 3, 50]) };
      const firstSide = pick([undefined, undefined, below(items.length)]);

      const shape = { threads: pick([1, 2, 3]), memory: pick([2 ** 28, 2 ** 18]) };
      const how = measure === 'weights' ? { ownWeights: true } : { measure };
      const plan = planFor(input, width === 0 ? 'none' : 'plane', { ...query, ...how }, shape);
      // Any plan must give the same pairs.
      if (s > 0) plan.byRecord = pick([true, false]);
      if (below(5) === 0) plan.grid = { ...plan.grid, cellWidth: Infinity };
      const shuffled = (all) => all.map((one) => [random(), one]).sort(([a], [b]) => a - b).map(([, one]) => one); // prettier-ignore
      const { pairs } = runStageTwo(input.records, plan, {
        ...shape,
        firstSide,
        shuffled,
        eachPairOnce: below(5) === 0,
      });
      t.is(asText(pairs), asText(pairsByDefinition(input.records, scores, query, firstSide)), `seed ${seed}`);
    }
  });
}
