// The slides about single records: the question, the token order, the prefixes, the places and the groups.
import type { PlotFigure, Slide, TableFigure } from 'kindling';
import { type Cell, type Facts, numeral, shortened, type ShownRecord, wordsCell } from './sample-facts.ts';

export const MEASURE_TITLES: Record<Facts['measure'], string> = {
  jaccard: 'Jaccard similarity',
  dice: 'Dice similarity',
  cosine: 'cosine similarity',
  containment: 'containment',
  tfidf: 'TF-IDF cosine',
};

/** The fewest terms that a record of n shares with any partner, and how its prefix follows. */
const PREFIX_RULES: Record<Facts['measure'], string> = {
  jaccard: 'A record of n terms must share at least ⌈s·n⌉ with a partner',
  dice: 'A record of n terms must share at least ⌈s·n ÷ (2 − s)⌉ with a partner',
  cosine: 'A record of n terms must share at least ⌈s²·n⌉ with a partner',
  containment: 'A record may contain a partner of a single term',
  tfidf: 'The terms after the marked ones weigh too little to reach s',
};

const MOST_BARS = 12;

const distanceOf = ({ places }: Facts): string => `${places!.d}${places!.km ? ' km' : ''}`;

export function plotOf(facts: Facts, extras: Partial<PlotFigure> = {}): PlotFigure[] {
  const { records, places } = facts;
  // The circle is drawn around the first point, so let that be one with a partner.
  const centre = facts.pairs.find(({ fate }) => fate === 'pair')?.a ?? records[0];
  const points = [...new Set([centre, ...records])].map(({ label, point }) => ({ label, ...point }));
  return places ? [{ kind: 'plot', points, radius: places.d, radiusLabel: `d = ${distanceOf(facts)}`, ...extras }] : [];
}

/** On the globe the cells are cut on another map than the picture's. A grid of one cell has no lines. */
export const gridOf = ({ places }: Facts): Partial<PlotFigure> =>
  places && !places.km && Number.isFinite(places.cellWidth) ? { cellWidth: places.cellWidth } : {};

function tableOf(
  { records }: Facts,
  columns: Record<string, ((record: ShownRecord) => Cell) | undefined>,
): TableFigure {
  const used = Object.entries(columns).filter(([, cellOf]) => cellOf);
  return {
    kind: 'table',
    columns: ['Record', ...used.map(([name]) => name)],
    rows: records.map((record) => ({
      cells: [record.label, ...used.map(([, cellOf]) => cellOf!(record))],
      about: [record.label],
    })),
  };
}

export function questionSlide(facts: Facts): Slide {
  const { sides, places, measure, s, best, isSample, records } = facts;
  const which =
    sides.length > 1
      ? `Which pairs between the ${numeral(sides[0])} records of file A and the ${numeral(sides[1])} of file B`
      : `Which pairs of the ${numeral(sides[0])} records`;
  const limit = best ? `, if each record keeps only its ${best === 1 ? 'best partner' : `${best} best partners`}` : '';
  const tests = [
    ...(places ? [`are at most d = ${distanceOf(facts)} apart`] : []),
    `have a ${MEASURE_TITLES[measure]} of at least s = ${s}`,
  ];
  return {
    title: isSample ? `The question, on a sample of ${records.length} records` : 'The question',
    caption: `${which} ${new Intl.ListFormat('en').format(tests)}${limit}?`,
    figures: [
      tableOf(facts, { Place: places && (({ place }) => place), Terms: ({ terms }) => wordsCell(terms.toSorted()) }),
      ...plotOf(facts),
    ],
  };
}

export function orderSlide({ terms, termCount }: Facts): Slide {
  // Evenly spaced, from the sample's rarest term to its commonest.
  const shown =
    terms.length <= MOST_BARS
      ? terms
      : Array.from({ length: MOST_BARS }, (_, at) => terms[Math.round((at * (terms.length - 1)) / (MOST_BARS - 1))]);
  const some = shown.length < termCount ? `; here are ${shown.length} of the ${numeral(termCount)}` : '';
  return {
    title: 'Stage 1: order the terms',
    phase: 'token ordering',
    caption: `A word count finds how many records have each term, and the terms are sorted with the rarest first${some}.`,
    figures: [{ kind: 'bars', bars: shown.map(([term, value]) => ({ label: shortened(term), value })) }],
  };
}

export function prefixSlide(facts: Facts): Slide {
  const { s, measure } = facts;
  const slide = { title: 'Stage 2: take the prefix of each record', phase: 'RID pairs' };
  if (s === 0) {
    const caption = 'With s = 0 a pair need share no term, so no part of a record can stand for the whole.';
    return { ...slide, caption, figures: [tableOf(facts, { 'Terms, rarest first': ({ terms }) => wordsCell(terms) })] };
  }
  const mustShare = ({ terms, prefix }: ShownRecord): number => terms.length - prefix + 1;
  const isCounted = measure !== 'tfidf';
  const table = tableOf(facts, {
    'Terms, rarest first': ({ terms, prefix }) => {
      const marked = wordsCell(terms.slice(0, prefix), () => true, 8);
      return [...marked, ...wordsCell(terms.slice(prefix), undefined, 12 - marked.length)];
    },
    n: ({ terms }) => `${terms.length}`,
    'Must share': isCounted ? (record) => (record.prefix > 0 ? `${mustShare(record)}` : '–') : undefined,
    'Prefix length': (record) =>
      isCounted && record.prefix > 0
        ? `${record.terms.length} − ${mustShare(record)} + 1 = ${record.prefix}`
        : `${record.prefix}`,
  });
  const caption = `${PREFIX_RULES[measure]}, so the rarest term that the two share is among the marked ones, its prefix.`;
  return { ...slide, caption, figures: [table] };
}

export function placesSlides(facts: Facts): Slide[] {
  const { places } = facts;
  if (!places) return [];
  const width = `${Number(places.cellWidth.toPrecision(4))}${places.km ? ' km' : ''}`;
  const cell = ({ point }: ShownRecord): string =>
    [point.x, point.y].map((at) => Math.floor(at / places.cellWidth) + 0).join(',');
  return [
    {
      title: 'Stage 2: cut the space into cells',
      phase: 'RID pairs',
      caption: Number.isFinite(places.cellWidth)
        ? `The cells are ${width} wide, so any record within d = ${distanceOf(facts)} of another is in its cell or in one next to it${places.km ? '; the picture, in km, leaves them out' : ''}.`
        : `The distance d = ${distanceOf(facts)} is so great that a grid would part nothing, so all records are in one cell.`,
      figures: [
        tableOf(facts, { Place: ({ place }) => place, 'Its cell': gridOf(facts).cellWidth ? cell : undefined }),
        ...plotOf(facts, gridOf(facts)),
      ],
    },
  ];
}

export function groupsSlide(facts: Facts): Slide {
  const { name, rule } = facts.groups;
  return {
    title: 'Stage 2: send each record to its groups',
    phase: 'RID pairs',
    caption: rule,
    figures: [
      tableOf(facts, {
        Prefix: facts.s > 0 ? ({ terms, prefix }) => wordsCell(terms.slice(0, prefix), () => true, 5) : undefined,
        [`Goes to the ${name}s`]: ({ groups }) =>
          groups.length > 0 ? wordsCell(groups, undefined, 8) : 'none: it can have no partner',
      }),
      ...plotOf(facts, gridOf(facts)),
    ],
  };
}
