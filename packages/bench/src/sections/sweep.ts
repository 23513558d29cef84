// Looks for cliffs: one thing at a time is changed about the sets, and the join is timed against C++ each time.
import { race, runOnce } from '../measure.ts';
import { checkAgreement, checkSameBytes, countLines, linesOf } from '../outputs.ts';
import { native } from '../peers.ts';
import { allPairs, setjoin, type SetShape, setsOf } from '../sets.ts';
import { rowsOf, type Section } from '../table.ts';
import { simjoin } from './join.ts';
import { RatioTable } from './sets.ts';

type Case = Partial<SetShape> & { name: string; s?: number; measure?: string; d?: number };

const USUAL: SetShape = { sets: 40_000, sizes: [25, 100], vocabulary: 50_000, skew: 0.7, duplicates: 0.1 };

const CASES: Case[] = [
  { name: 'the usual sets' },
  { name: 'about 5 terms', sets: 500_000, sizes: [3, 8] },
  { name: 'about 500 terms', sets: 6000, sizes: [250, 1000] },
  { name: 'about 5,000 terms', sets: 800, sizes: [2500, 10_000], vocabulary: 200_000 },
  { name: '5 to 5,000 terms', sets: 6000, sizes: [5, 5000] },
  { name: 'a vocabulary of 500', sets: 15_000, vocabulary: 500 },
  { name: 'a vocabulary of 100, 10 terms', sizes: [7, 14], vocabulary: 100, skew: 0, s: 0.7 },
  { name: 'a vocabulary of 5 million', vocabulary: 5_000_000 },
  { name: 'no skew', skew: 0, vocabulary: 20_000 },
  { name: 'strong skew', skew: 1.3 },
  { name: 'no duplicates', duplicates: 0 },
  { name: '95% duplicates', duplicates: 0.95 },
  { name: 's = 0.2', sets: 20_000, s: 0.2 },
  { name: 's = 0.9', sets: 120_000, s: 0.9 },
  { name: 'dice', measure: 'dice' },
  { name: 'cosine', measure: 'cosine' },
  { name: 'containment', measure: 'containment' },
  { name: 'tfidf', measure: 'tfidf' },
  { name: 'about 500 terms, with places', sets: 6000, sizes: [250, 1000], width: 10, d: 0.5 },
];

const inputOf = (one: Case): string => setsOf({ ...USUAL, ...one });

/** C++ knows only Jaccard. Another measure gets the threshold that asks as much of two sets of the same size. */
function thresholdOf({ s = 0.5, measure }: Case): number {
  return measure ? Math.floor((2e6 * s) / (1 + s)) / 1e6 : s;
}

function checkOtherMeasure(one: Case & { measure: string }, ours: string, jaccard: string): void {
  if (one.measure === 'tfidf') {
    const alone = setjoin(inputOf(one), thresholdOf(one), ['--master', 'local[1]'], 'tfidf');
    runOnce(alone);
    return checkSameBytes(ours, alone.output);
  }
  const pairsOf = (output: string): string[] => linesOf(output).map((line) => line.split('\t')[0]);
  const found = new Set(pairsOf(ours));
  checkAgreement(
    `${one.measure} lacks a pair that Jaccard has`,
    pairsOf(jaccard).every((pair) => found.has(pair)),
  );
}

export const sweepSection: Section = (rounds) => {
  const ratios = new RatioTable();
  const rows = rowsOf(CASES, (one) => {
    const { name, s = 0.5, measure, d } = one;
    const input = inputOf(one);
    const [ours, theirs] =
      d === undefined
        ? [setjoin(input, thresholdOf(one), [], measure), allPairs(input, s)]
        : [simjoin({ name, input: () => input, d, s }), native(input, d, s)];
    const [a, b] = race([ours, theirs], Math.min(rounds, 2));
    if (measure) checkOtherMeasure({ ...one, measure }, ours.output, theirs.output);
    else checkSameBytes(ours.output, theirs.output);
    return ratios.row(name, thresholdOf(one), countLines(ours.output), a, b);
  });
  return ratios.markdown('Sets', rows);
};
