// Why two records are, or are not, a pair. The verdict comes from running the join's own kernels on just those two.
import { spellNumber } from '../../spell-number.ts';
import type { Measure } from '../measures/measures.ts';
import { printable } from '../messages.ts';
import { type Fate, fateOf, prefixOf } from '../rid-pairs/inspect.ts';
import type { Plan } from '../rid-pairs/plan.ts';
import type { RankedRecord } from '../token-ordering/ranked-records.ts';
import { type Legend, wordOf } from './legend.ts';
import { showWithPrefix } from './show.ts';

/** A partner that `best` has kept. */
export interface Partner {
  id: string;
  similarity: number;
}

/** With c shared of n and m. */
const FORMULAS: Record<Measure, (c: number, n: number, m: number) => string> = {
  jaccard: (c, n, m) => `${c}/${n + m - c}`,
  dice: (c, n, m) => `2×${c}/(${n}+${m})`,
  cosine: (c, n, m) => `${c}/√(${n}×${m})`,
  containment: (c, n, m) => `${c}/min(${n},${m})`,
  tfidf: (c, n, m) => `${brief(c)}/√(${brief(n)}×${brief(m)})`,
};

const brief = (weight: number): number => Number(weight.toFixed(2));

/** The lines that `--why` prints. With `best`, `kept` are the partners of `a` that are in the result. */
export function explainPair(a: RankedRecord, b: RankedRecord, plan: Plan, legend: Legend, kept?: Partner[]): string[] {
  const { d, s, measure = 'jaccard' } = plan;
  const { space } = legend.columns;
  const fate = fateOf(a, b, plan);
  const { distance, similarity } = fate;
  const inB = new Set(b.terms);
  const shared = a.terms.filter((term) => inB.has(term));

  const lines = [a, b].map((record) => `#${record.id}${showWithPrefix(record, legend, prefixOf(record, plan))}`);
  lines.push('  (terms rarest first, with the prefix in brackets)');
  if (space !== 'none') {
    const comparison = `${distance <= d ? 'at most' : 'more than'} d = ${d}`;
    lines.push(`distance: ${spellNumber(distance)}${space === 'globe' ? ' km' : ''}, which is ${comparison}`);
  }
  lines.push(`shared terms: ${shared.map((rank) => wordOf(legend, rank)).join(' ') || '(none)'}`);
  if (measure === 'tfidf')
    lines.push('  (a term weighs more the rarer it is, and the sizes below are sums of weights)');
  if (!Number.isNaN(similarity)) {
    const formula = FORMULAS[measure](fate.overlap, ...fate.sizes);
    const comparison = `${similarity >= s ? 'at least' : 'less than'} s = ${s}`;
    lines.push(`similarity: ${formula} = ${spellNumber(similarity)}, which is ${comparison}`);
  }

  const isBeaten = fate.fate === 'pair' && kept !== undefined && !kept.some(({ id }) => id === b.id);
  const reason = isBeaten ? beatenBy(kept, a, plan) : reasonFor(fate, a, b, shared[0], plan);
  lines.push(`(${a.id},${b.id}) is ${fate.fate === 'pair' && !isBeaten ? '' : 'not '}in the result. ${reason}`);
  return lines.map(printable);
}

function beatenBy(kept: Partner[], a: RankedRecord, { best }: Plan): string {
  const partners = kept.slice(0, 10).map(({ id, similarity }) => `#${id} (${spellNumber(similarity)})`);
  const list = [...partners, ...(kept.length > partners.length ? ['…'] : [])].join(', ');
  return `It is similar enough, but for #${a.id}, --best ${best} keeps ${list}. A tie goes to the nearer, then to the earlier id.`;
}

function reasonFor(fate: Fate, a: RankedRecord, b: RankedRecord, firstShared: number, plan: Plan): string {
  if (Number.isNaN(fate.similarity)) {
    const termless = [a, b].filter(({ terms }) => terms.length === 0);
    return termless.length === 2 ? 'Neither has a term.' : `#${termless[0].id} has no terms.`;
  }
  const needed = plan.measure === 'tfidf' ? `a weight of ${brief(fate.needed)}` : `${fate.needed} terms`;
  const mustShare = `they must share ${needed}`;
  const inPrefix = (record: RankedRecord): boolean =>
    record.terms.slice(0, prefixOf(record, plan)).includes(firstShared);
  switch (fate.fate) {
    case 'grid':
      return 'The grid dropped it: their cells are not neighbours.';
    case 'prefix':
      return inPrefix(a) && inPrefix(b)
        ? 'The prefix filter dropped it: the first term that they share is past the indexing prefix of both.'
        : 'The prefix filter dropped it: their prefixes share no term.';
    case 'length':
      return `The length filter dropped it: ${mustShare}, but one has only ${brief(Math.min(...fate.sizes))}.`;
    case 'position':
      return `The position filter dropped it: ${mustShare}, but from the first term that they share one has only ${brief(Math.min(...fate.rests))}.`;
    case 'signature':
      return `The signature filter dropped it: ${mustShare}, and their signatures differ in too many bits for that.`;
    case 'distance':
      return 'It passed the filters, but is too far apart.';
    case 'similarity':
      return 'It passed the filters, but is not similar enough.';
    case 'pair':
      return 'It passed every filter, and then the definition.';
  }
}
