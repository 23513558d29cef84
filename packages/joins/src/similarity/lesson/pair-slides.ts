// The slides about pairs: how similarity is measured, each pair's fate, the record join and the funnel.
import type { Slide, TableFigure } from 'kindling';
import { gridOf, MEASURE_TITLES, plotOf } from './record-slides.ts';
import {
  type Cell,
  type Facts,
  numeral,
  rounded,
  type ShownPair,
  type ShownRecord,
  wordsCell,
} from './sample-facts.ts';

/** Each measure in words, and its formula for c shared terms of n and m. */
const MEASURES: Record<Facts['measure'], [meaning: string, formula: (c: number, n: number, m: number) => string]> = {
  jaccard: [
    'the number of terms that they share, divided by the number that either has',
    (c, n, m) => `${c} ÷ ${n + m - c}`,
  ],
  dice: [
    'twice the number of terms that they share, divided by the sum of their sizes',
    (c, n, m) => `2·${c} ÷ (${n} + ${m})`,
  ],
  cosine: [
    'the number of terms that they share, divided by the root of the product of their sizes',
    (c, n, m) => `${c} ÷ √(${n}·${m})`,
  ],
  containment: [
    'the number of terms that they share, divided by the size of the smaller',
    (c, n, m) => `${c} ÷ ${Math.min(n, m)}`,
  ],
  tfidf: ['the cosine of the angle between them, with each term weighed by its rarity', () => ''],
};

const FATES: Record<ShownPair['fate'], string> = {
  grid: 'never met: cells apart',
  prefix: 'never met: prefixes differ',
  index: 'never met: short prefix',
  length: 'length filter',
  position: 'position filter',
  signature: 'signature filter',
  distance: 'too far apart',
  similarity: 'not similar enough',
  best: 'not among the best',
  pair: 'kept',
};

const FILTERS = {
  index: ['short prefix', 'their first shared term is too late in the smaller one'],
  length: ['length', 'one record is too small to share enough with the other'],
  position: ['position', 'too few terms are left from the first shared one on'],
  signature: ['signature', 'bitmaps of their terms differ in too many bits'],
};

const nameOf = ({ a, b }: ShownPair): string => `${a.label} ${b.label}`;
const rowOf = (pair: ShownPair, ...cells: (Cell | undefined)[]): TableFigure['rows'][number] => ({
  cells: [nameOf(pair), ...cells.filter((cell) => cell !== undefined)],
  about: [pair.a.label, pair.b.label],
});
const keptIn = ({ pairs }: Facts): ShownPair[] => pairs.filter(({ fate }) => fate === 'pair');

function similarityOf({ measure }: Facts, { a, b, shared, similarity }: ShownPair): string {
  const formula = MEASURES[measure][1](shared.length, a.terms.length, b.terms.length);
  return formula && !Number.isNaN(similarity) ? `${formula} = ${rounded(similarity)}` : rounded(similarity);
}

export function measureSlide(facts: Facts): Slide {
  const { measure, pairs, s } = facts;
  const ranked = pairs.toSorted((one, other) => (other.similarity || 0) - (one.similarity || 0));
  const examples = new Set([ranked[0], ranked.find(({ similarity }) => similarity < s) ?? ranked.at(-1)!]);
  const rows = [...examples].map((pair) => {
    const isShared = (term: string): boolean => pair.shared.includes(term);
    const termsOf = ({ terms }: ShownRecord): Cell => wordsCell(terms.toSorted(), isShared, 8);
    return rowOf(pair, termsOf(pair.a), termsOf(pair.b), similarityOf(facts, pair));
  });
  return {
    title: 'How similar are two records?',
    caption: `The ${MEASURE_TITLES[measure]} of two records is ${MEASURES[measure][0]}.`,
    figures: [{ kind: 'table', columns: ['Pair', 'Terms of the first', 'Terms of the second', 'Similarity'], rows }],
  };
}

export function filtersSlides({ filters, pairs, s }: Facts): Slide[] {
  if (!filters || s === 0) return [];
  const rows = Object.entries(FILTERS).map(([filter, [name, test]]) => {
    const dropped = pairs.find(({ fate }) => fate === filter);
    return {
      cells: [name, test, dropped ? nameOf(dropped) : '–'],
      about: dropped && [dropped.a.label, dropped.b.label],
    };
  });
  return [
    {
      title: 'Stage 2: try cheap tests first',
      phase: 'RID pairs',
      caption:
        'Two records whose prefixes share a term are a candidate, which cheap filters may drop before any terms are compared.',
      figures: [{ kind: 'table', columns: ['Filter', 'Drops a candidate if', 'Such as'], rows }],
    },
  ];
}

export function fatesSlide(facts: Facts): Slide {
  const { pairs, places } = facts;
  const hasMet = ({ fate }: ShownPair): boolean => !FATES[fate].startsWith('never met');
  const rows = pairs.map((pair) => ({
    ...rowOf(pair, places && rounded(pair.distance), similarityOf(facts, pair), FATES[pair.fate]),
    tone: pair.fate === 'pair' ? ('good' as const) : hasMet(pair) ? undefined : ('faint' as const),
  }));
  const links = keptIn(facts).map(({ a, b }): [string, string] => [a.label, b.label]);
  return {
    title: 'Stage 2: the fate of every pair',
    phase: 'RID pairs',
    caption: `Of these ${pairs.length} pairs, the join looks at ${pairs.filter(hasMet).length} and keeps ${links.length}.`,
    figures: [
      {
        kind: 'table',
        columns: ['Pair', ...(places ? [places.km ? 'km apart' : 'Distance'] : []), 'Similarity', 'Fate'],
        rows,
      },
      ...plotOf(facts, { ...gridOf(facts), links }),
    ],
  };
}

export function recordJoinSlide(facts: Facts): Slide {
  const { places, found } = facts;
  const kept = keptIn(facts).slice(0, 5);
  const rows = kept.map((pair) => {
    const whole = ({ place, terms }: ShownRecord): Cell => [
      ...(places ? [{ word: place }] : []),
      ...wordsCell(terms.toSorted(), (term) => pair.shared.includes(term), 8),
    ];
    return rowOf(pair, whole(pair.a), whole(pair.b), places && rounded(pair.distance), rounded(pair.similarity));
  });
  const some =
    kept.length < found
      ? `; here ${kept.length === 1 ? 'is' : 'are'} ${kept.length} of the ${numeral(found)} pairs`
      : '';
  return {
    title: 'Stage 3: join each pair to its records',
    phase: 'record join',
    caption:
      found > 0
        ? `A pair holds only two record ids (RIDs), so one join finds its first record and another its second${some}.`
        : 'No pair was found, so there is none to join to its two records.',
    figures: [
      {
        kind: 'table',
        columns: ['Pair', 'First record', 'Second record', ...(places ? ['Distance'] : []), 'Similarity'],
        rows,
      },
    ],
  };
}

export function funnelSlide({ isSample }: Facts): Slide {
  return {
    title: 'What the join saved',
    caption: `Each test leaves fewer pairs${isSample ? ' of the whole input' : ''} for the next, and those that never meet cost no work at all.`,
    figures: [{ kind: 'funnel', name: 'pairs' }],
  };
}
