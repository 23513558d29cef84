// The few records that the slides show: all of a tiny input, and otherwise one found pair with its neighbours.
import type { RDD } from 'kindling';
import { compareIds } from '../../id-order.ts';
import type { JoinDescription, RankedTerms } from './join-description.ts';

/** Six records make 15 pairs, which fit a screen. */
const SAMPLE_SIZE = 6;
/** Of the records that are neither near the pair nor like it, only about this many are looked at. */
const ENOUGH_OTHERS = 20_000;
const KM_PER_DEGREE = (6371 * Math.PI) / 180;

type Glimpse = Pick<RankedTerms, 'key' | 'x' | 'y'>;
type Ranks = () => number[];

/** Where a record lies in the picture. The globe is flattened around `origin`, in kilometres east and north of it. */
export function flatten({ x, y }: Glimpse, origin: Glimpse, km = false): { x: number; y: number } {
  if (!km) return { x, y };
  const east = x - origin.x - 360 * Math.round((x - origin.x) / 360);
  return { x: east * KM_PER_DEGREE * Math.cos((origin.y * Math.PI) / 180), y: (y - origin.y) * KM_PER_DEGREE };
}

export async function chooseSample<R extends RankedTerms>(join: JoinDescription<R>): Promise<R[]> {
  const count = join.sides.reduce((sum, records) => sum + records);
  const sample = count <= SAMPLE_SIZE ? await join.records.collect() : await aroundAPair(join, count);
  return sample.sort((a, b) => (a.side ?? 0) - (b.side ?? 0) || compareIds(a.id, b.id));
}

async function aroundAPair<R extends RankedTerms>(join: JoinDescription<R>, count: number): Promise<R[]> {
  const { d = 0, km } = join.places ?? {};
  const lastSide = join.sides.length - 1;
  const where = (isWanted: (record: Glimpse, ranks: Ranks) => boolean): RDD<R> =>
    join.recordsWhere?.(isWanted) ?? join.records.filter((record) => isWanted(record, () => record.ranks));
  // Equal sets would show nothing of how similarity is measured.
  const some = await join.pairs.take(1000);
  const pair = some.find(({ similarity }) => similarity < 1) ?? some.at(0);
  const first = await where(({ key }) => !pair || key === pair.a).first();
  const prefix = new Set(first.ranks.slice(0, join.prefixLength(first)));

  const here = flatten(first, first, km);
  const distanceTo = (record: Glimpse): number => {
    const there = flatten(record, first, km);
    return Math.hypot(here.x - there.x, here.y - there.y);
  };
  // Those that share a prefix term with it will be compared, and the others will not. The lecture needs both.
  const shares = (ranks: Ranks, distance: number): boolean =>
    distance <= 3 * d && ranks().some((rank) => prefix.has(rank));
  // Of the others, those just beyond d spread the picture out.
  const offRing = (distance: number): number => Math.abs(distance - 1.2 * d);
  const step = Math.ceil(count / ENOUGH_OTHERS);
  const isWorthALook = (record: Glimpse, ranks: Ranks): boolean => {
    const { key } = record;
    if (key === first.key) return false;
    if (key === pair?.b || typeof key !== 'number' || key % step === 0) return true;
    const distance = distanceTo(record);
    return offRing(distance) < d / 2 || shares(ranks, distance);
  };

  const nearestOfEachKind = await where(isWorthALook)
    .map((record): [string, [number, R][]] => {
      const { key, side = 0 } = record;
      const distance = distanceTo(record);
      const isCompared = shares(() => record.ranks, distance);
      const kind = key === pair?.b ? 'a partner' : `${isCompared ? 'b shares' : 'c other'} ${lastSide - side}`;
      return [kind, [[isCompared ? distance : offRing(distance), record]]];
    })
    .reduceByKey(keepNearest)
    .sortByKey()
    .values()
    .collect();
  const inTurn = Array.from({ length: SAMPLE_SIZE }, (_, turn) =>
    nearestOfEachKind.flatMap((kind) => kind.slice(turn, turn + 1)),
  );
  return [first, ...inTurn.flat().map(([, record]) => record)].slice(0, SAMPLE_SIZE);
}

function keepNearest<R>(some: [number, R][], others: [number, R][]): [number, R][] {
  if (some.length === SAMPLE_SIZE && others[0][0] >= some[SAMPLE_SIZE - 1][0]) return some;
  return [...some, ...others].sort(([a], [b]) => a - b).slice(0, SAMPLE_SIZE);
}
