// Stage 2 of the similarity join: find the pairs of record ids (RIDs) without comparing all pairs of records.
// Two near records share a cell of a grid, and two similar records share a term of their prefixes.
import { arg, type Context, InputError, job, type RDD } from 'kindling';
import { compareIds, type IdPair, type LineRecord, readRecords } from 'kindling/joins';

/** What this stage needs of a record. Each term is replaced by its rank in the token order, and the ranks are sorted. */
export type Projection = { id: string; x: number; y: number; ranks: number[] };
type Candidate = { cell: string; a: Projection; b: Projection };

export function project({ id, x, y, terms }: LineRecord, rankOf: Map<string, number>): Projection {
  const ranks = terms.map((term) => rankOf.get(term) ?? -1).sort((a, b) => a - b);
  if (ranks[0] < 0) throw new InputError(`ORDER lacks a term of record ${id}. Run token-ordering on the same INPUT.`);
  return { id, x, y, ranks };
}

/** A record of n terms shares at least ⌈s·n⌉ with a partner, so one of its first n − ⌈s·n⌉ + 1 is shared. */
export function prefixOf({ ranks }: Projection, s: number): number[] {
  if (s === 0) return [-1]; // A pair need share no term, so every record gets the same prefix.
  return ranks.slice(0, ranks.length - Math.ceil(s * ranks.length - 1e-9) + 1); // 0.55 × 100 is above 55 in doubles.
}

export const cellWidth = (d: number): number => Math.max(2 * d, 1e-6);

/** A cell's column or row. Past 2^40 a quotient is too coarse to trust, so all further cells count as one. */
const along = (at: number, d: number): number => Math.max(-(2 ** 40), Math.min(Math.floor(at / cellWidth(d)), 2 ** 40));

/** The record's own cell, and any within d to its right or above it. The odd numbers allow for rounding and overflow. */
export function cellsOf({ x, y }: Projection, d: number): string[] {
  const reach = Math.min(d * 1.001 + 1e-150, 1e200);
  const cells = [];
  for (let column = along(x, d); column <= along(x + reach, d); column++)
    for (let row = along(y, d); row <= along(y + reach, d); row++) cells.push(`${column},${row}`);
  return cells;
}

/** The pairs of one cell's records that share a prefix term. */
export function* candidatesIn(cell: string, records: Projection[], s: number): Generator<Candidate> {
  const withTerm = new Map<number, Projection[]>();
  for (const b of records) {
    const met = new Set<Projection>();
    for (const rank of prefixOf(b, s)) {
      const earlier = withTerm.get(rank) ?? [];
      for (const a of earlier) met.add(a);
      earlier.push(b);
      withTerm.set(rank, earlier);
    }
    for (const a of met) yield { cell, a, b };
  }
}

/** Two records may meet in several cells. They count only in the cell of their greater x and their greater y. */
export const countsHere = ({ cell, a, b }: Candidate, d: number): boolean =>
  cell === `${along(Math.max(a.x, b.x), d)},${along(Math.max(a.y, b.y), d)}`;

export const distance = (a: Projection, b: Projection): number =>
  Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));

/** Shared terms, divided by all terms. For two empty sets it is NaN, which passes no threshold. */
export function jaccard(a: Projection, b: Projection): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.ranks.length && j < b.ranks.length; a.ranks[i] <= b.ranks[j] ? i++ : j++)
    if (a.ranks[i] === b.ranks[j]) shared++;
  return shared / (a.ranks.length + b.ranks.length - shared);
}

export async function findPairs(
  sc: Context,
  records: RDD<LineRecord>,
  { order, d, s }: { order: string[]; d: number; s: number },
): Promise<RDD<IdPair>> {
  const rankOf = sc.broadcast(new Map(order.map((term, rank) => [term, rank])));
  const funnel = sc.funnel('pairs', ['all pairs', 'share a cell and a prefix term', 'are near', 'are similar']);
  const count = await records.count();
  funnel.add('all pairs', (count * Math.max(0, count - 1)) / 2);

  // setName and showAs only say how the views print a step.
  return records
    .map((record) => project(record, rankOf.value))
    .showAs(({ id, ranks }) => [`#${id} ${ranks.map((rank) => order[rank]).join(' ')}`])
    .flatMap((record) => cellsOf(record, d).map((cell): [string, Projection] => [cell, record]))
    .setName('records, keyed by cell')
    .showAs(([cell, { id }]) => [`#${id} to cell ${cell}`])
    .groupByKey()
    .showAs(([cell, group]) => [`cell ${cell}: #${group.map(({ id }) => id).join(' #')}`])
    .flatMap(([cell, group]) => candidatesIn(cell, group, s))
    .showAs(({ cell, a, b }) => [`#${a.id} #${b.id} in cell ${cell}`])
    .filter((candidate) => funnel.passes('share a cell and a prefix term', countsHere(candidate, d)))
    .filter(({ a, b }) => funnel.passes('are near', distance(a, b) <= d))
    .filter(({ a, b }) => funnel.passes('are similar', jaccard(a, b) >= s))
    .map(({ a, b }) => {
      const [first, second] = [a.id, b.id].sort(compareIds);
      return { a: first, b: second, distance: distance(a, b), similarity: jaccard(a, b) };
    })
    .setName('pairs');
}

export default job({
  about: 'Stage 2 of simjoin-textbook: find the pairs of ids whose records are near and similar.',
  args: {
    input: arg.input({ about: 'lines of id#(x,y)#term term …' }),
    order: arg.input({ about: 'what token-ordering wrote for that input' }),
    pairs: arg.output({ about: 'gets lines of id<TAB>id<TAB>distance<TAB>similarity' }),
    d: arg.number({ min: 0, about: 'the greatest distance' }),
    s: arg.number({ min: 0, max: 1, about: 'the least Jaccard similarity' }),
  },
  options: { skipBadLines: arg.flag({ about: 'leave out malformed lines, and those that repeat an id' }) },

  async run(sc, { input, order, pairs, d, s, skipBadLines }) {
    const records = await readRecords(sc, input, { skipBadLines });
    const terms = await sc.parseLines(order, (line) => line.split(/\s/)[0]).collect();
    const found = await findPairs(sc, records, { order: terms, d, s });
    await found.map(({ a, b, distance, similarity }) => [a, b, distance, similarity].join('\t')).saveAsTextFile(pairs);
  },
});
