// What the join did with each record and each pair of the sample, in the words and numbers that the slides use.
import type { TableFigure } from 'kindling';
import { chooseSample, flatten } from './choose-sample.ts';
import type { Fate, JoinDescription, RankedTerms } from './join-description.ts';

export type Cell = TableFigure['rows'][number]['cells'][number];

export interface ShownRecord {
  label: string;
  place: string;
  /** In the picture. */
  point: { x: number; y: number };
  /** Rarest first. */
  terms: string[];
  prefix: number;
  groups: string[];
}

export interface ShownPair {
  a: ShownRecord;
  b: ShownRecord;
  shared: string[];
  distance: number;
  similarity: number;
  /** `best`: it passed every test, but there are better partners. `index`: the prefixes share a term, but too late. */
  fate: Fate | 'best' | 'index';
}

export interface Facts extends Pick<
  JoinDescription,
  'sides' | 's' | 'best' | 'places' | 'termCount' | 'groups' | 'filters'
> {
  measure: NonNullable<JoinDescription['measure']>;
  records: ShownRecord[];
  pairs: ShownPair[];
  /** The sample's terms in the token order, each with the number of records of the whole input that have it. */
  terms: [term: string, count: number][];
  isSample: boolean;
  /** How many pairs the whole result has. */
  found: number;
}

const MOST_WORDS = 12;

export const numeral = (count: number): string => count.toLocaleString('en');
export const rounded = (value: number): string => (Number.isNaN(value) ? 'none' : String(Number(value.toPrecision(3))));
export const shortened = (text: string, most = 24): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** The first few terms, and how many more there are. */
export function wordsCell(
  terms: string[],
  isMarked?: (term: string) => boolean,
  most = MOST_WORDS,
): Exclude<Cell, string> {
  const words = terms.map((term) => ({ word: shortened(term), marked: isMarked?.(term) }));
  if (words.length <= most) return words;
  const rest = words.splice(most - 1);
  return [...words, { word: `+${numeral(rest.length)} more`, marked: rest.every(({ marked }) => marked) }];
}

function pairOf(
  a: ShownRecord,
  b: ShownRecord,
  tested: ReturnType<JoinDescription['fateOf']>,
  isKept: boolean,
): ShownPair {
  const ofB = new Set(b.terms);
  const shared = a.terms.filter((term) => ofB.has(term));
  const pair = { ...tested, a, b, shared };
  if (isKept) return { ...pair, fate: 'pair' };
  if (tested.fate === 'pair') return { ...pair, fate: 'best' };
  const inBothPrefixes = [a, b].every(({ terms, prefix }) => terms.slice(0, prefix).includes(shared[0]));
  return tested.fate === 'prefix' && inBothPrefixes ? { ...pair, fate: 'index' } : pair;
}

export async function factsOf<R extends RankedTerms>(join: JoinDescription<R>): Promise<Facts> {
  const { sides, places } = join;
  const sample = await chooseSample(join);
  const keys = new Set(sample.map(({ key }) => key));
  const kept = await join.pairs.filter(({ a, b }) => keys.has(a) && keys.has(b)).collect();
  const isKept = (one: R, other: R): boolean =>
    kept.some(({ a, b }) => (a === one.key && b === other.key) || (b === one.key && a === other.key));

  const records = sample.map((record, at): ShownRecord => {
    const label = `${sides.length > 1 ? 'AB'[record.side ?? 0] : ''}#${record.id}`;
    return {
      // Two long ids must not be shortened to one label.
      label: label.length > 24 ? `${shortened(label, 20)} (${at + 1})` : label,
      place: `(${record.x}, ${record.y})`,
      point: flatten(record, sample[0], places?.km),
      terms: record.ranks.map((rank) => join.termAt(rank)[0]),
      prefix: join.prefixLength(record),
      groups: join.groups.of(record),
    };
  });
  const pairs: ShownPair[] = [];
  for (const [i, a] of sample.entries()) {
    for (const [j, b] of sample.entries()) {
      if (j > i && (sides.length === 1 || a.side !== b.side))
        pairs.push(pairOf(records[i], records[j], join.fateOf(a, b), isKept(a, b)));
    }
  }
  const ranks = [...new Set(sample.flatMap((record) => record.ranks))].sort((a, b) => a - b);
  return {
    ...join,
    measure: join.measure ?? 'jaccard',
    records,
    pairs,
    terms: ranks.map((rank) => join.termAt(rank)),
    isSample: sample.length < sides.reduce((sum, count) => sum + count),
    found: await join.pairs.count(),
  };
}
