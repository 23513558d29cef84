// Why two records are, or are not, a pair. The verdict comes from running the join's own kernels on just those two.
import type { RankedRecord } from '../token-ordering/ranked-records.ts';
import { useGrid } from '../rid-pairs/grid.ts';
import { joinBatches } from '../rid-pairs/join-group.ts';
import { noOutcomes, type Outcome, OUTCOMES } from '../rid-pairs/outcomes.ts';
import type { Plan } from '../rid-pairs/plan.ts';
import { encodeRecord } from '../../rows.ts';
import { spellNumber } from '../../spell-number.ts';
import { probingPrefix } from '../../terms.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { printable } from '../messages.ts';
import { type Legend, wordOf } from './legend.ts';
import { showProjection } from './show.ts';

export function explainPair(a: RankedRecord, b: RankedRecord, plan: Plan, legend: Legend): string[] {
  const { d, s } = plan;
  const inB = new Set(b.terms);
  const shared = a.terms.filter((term) => inB.has(term));
  const union = a.terms.length + b.terms.length - shared.length;
  const { distance, neighbours } = measure(a, b, plan);
  const outcome = outcomeOf(a, b, plan);
  const similarity = shared.length / union;
  const words = shared.map((rank) => wordOf(legend, rank));

  const lines = [a, b].map((record) => `#${record.id}${showProjection(record, legend, s)}`);
  lines.push('  (terms rarest first, with the prefix in brackets)');
  if (legend.columns.space !== 'none') {
    const unit = legend.columns.space === 'globe' ? ' km' : '';
    lines.push(
      `distance: ${spellNumber(distance)}${unit}, which is ${distance <= d ? 'at most' : 'more than'} d = ${d}`,
    );
  }
  lines.push(`shared terms: ${words.join(' ') || '(none)'}`);
  if (union > 0) {
    const comparison = `${similarity >= s ? 'at least' : 'less than'} s = ${s}`;
    lines.push(`similarity: ${shared.length}/${union} = ${spellNumber(similarity)}, which is ${comparison}`);
  }
  const reason =
    union === 0 ? 'Neither has a term.' : reasonFor(outcome ?? (neighbours ? 'prefix' : 'grid'), a, b, shared, s);
  return [...lines, `(${a.id},${b.id}) is ${outcome === 'pair' ? '' : 'not '}in the result. ${reason}`].map(printable);
}

function measure(a: RankedRecord, b: RankedRecord, { grid }: Plan): { distance: number; neighbours: boolean } {
  using bench = Workbench.borrow();
  const { kernels } = bench;
  useGrid(kernels, grid);
  const apart = [kernels.columnOf(a.x, a.y) - kernels.columnOf(b.x, b.y), kernels.rowOf(a.y) - kernels.rowOf(b.y)];
  return {
    distance: kernels.distanceBetween(a.x, a.y, b.x, b.y),
    neighbours: apart.every((cells) => Math.abs(cells) <= 1),
  };
}

/** Nothing if the two never meet. */
function outcomeOf(a: RankedRecord, b: RankedRecord, plan: Plan): Outcome | undefined {
  const oneGroup = {
    ...plan,
    grid: { ...plan.grid, buckets: 1 },
    shares: Uint32Array.of(0, 1),
    groups: [{ slice: 0, slices: 1 }],
  };
  const outcomes = noOutcomes();
  const batch = [a, b].map((record) => () => encodeRecord(record));
  const settings = { twoSides: false, eachPairOnce: true };
  Array.from(joinBatches([batch], oneGroup, settings, { partition: 0, memory: 0 }, outcomes));
  return OUTCOMES.find((outcome) => outcomes[outcome] > 0);
}

function reasonFor(
  end: Outcome | 'grid' | 'prefix',
  a: RankedRecord,
  b: RankedRecord,
  shared: number[],
  s: number,
): string {
  const needed = Math.ceil((s / (1 + s)) * (1 - 1e-12) * (a.terms.length + b.terms.length));
  const mustShare = `they must share ${needed} terms`;
  const leftIn = ({ terms }: RankedRecord): number => terms.length - terms.indexOf(shared[0]);
  const inPrefix = ({ terms }: RankedRecord): boolean =>
    terms.slice(0, probingPrefix(terms.length, s)).includes(shared[0]);
  switch (end) {
    case 'grid':
      return 'The grid dropped it: their cells are not neighbours.';
    case 'prefix':
      return inPrefix(a) && inPrefix(b)
        ? 'The prefix filter dropped it: the first term that they share is past the indexing prefix of both.'
        : 'The prefix filter dropped it: their prefixes share no term.';
    case 'length':
      return `The length filter dropped it: ${mustShare}, but one has only ${Math.min(a.terms.length, b.terms.length)}.`;
    case 'position':
      return `The position filter dropped it: ${mustShare}, but from the first that they share one has only ${Math.min(leftIn(a), leftIn(b))}.`;
    case 'signature':
      return `The signature filter dropped it: ${mustShare}, and their signatures differ in too many bits for that.`;
    case 'distance':
      return 'It passed the filters, but is too far apart.';
    case 'pair':
      return 'It passed every filter, and then the definition.';
    default:
      return 'It passed the filters, but is not similar enough.';
  }
}
