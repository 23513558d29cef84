// The few records that the slides show: all of a tiny input, and otherwise one found pair with its neighbours.
import { compareIds } from '../../id-order.ts';
import type { JoinDescription, RankedTerms } from './join-description.ts';

/** Six records make 15 pairs, which fit a screen. */
const SAMPLE_SIZE = 6;
const KM_PER_DEGREE = (6371 * Math.PI) / 180;

/** Where a record lies in the picture. The globe is flattened around `origin`, in kilometres east and north of it. */
export function flatten({ x, y }: RankedTerms, origin: RankedTerms, km = false): { x: number; y: number } {
  if (!km) return { x, y };
  const east = x - origin.x - 360 * Math.round((x - origin.x) / 360);
  return { x: east * KM_PER_DEGREE * Math.cos((origin.y * Math.PI) / 180), y: (y - origin.y) * KM_PER_DEGREE };
}

export async function chooseSample<R extends RankedTerms>(join: JoinDescription<R>): Promise<R[]> {
  const count = join.sides.reduce((sum, records) => sum + records);
  const sample = count <= SAMPLE_SIZE ? await join.records.collect() : await aroundAPair(join);
  return sample.sort((a, b) => (a.side ?? 0) - (b.side ?? 0) || compareIds(a.id, b.id));
}

async function aroundAPair<R extends RankedTerms>(join: JoinDescription<R>): Promise<R[]> {
  const { records, places } = join;
  const lastSide = join.sides.length - 1;
  // Equal sets would show nothing of how similarity is measured.
  const some = await join.pairs.take(1000);
  const pair = some.find(({ similarity }) => similarity < 1) ?? some.at(0);
  const first = await records.filter(({ key }) => !pair || key === pair.a).first();
  const prefix = new Set(first.ranks.slice(0, join.prefixLength(first)));

  // Those that share a prefix term with it will be compared, and the others will not. The lecture needs both.
  const nearestOfEachKind = await records
    .filter(({ key }) => key !== first.key)
    .map((record): [string, [number, R][]] => {
      const { key, side = 0, ranks } = record;
      const [here, there] = [flatten(first, first, places?.km), flatten(record, first, places?.km)];
      const distance = Math.hypot(here.x - there.x, here.y - there.y);
      const shares = distance <= 3 * (places?.d ?? 0) && ranks.some((rank) => prefix.has(rank));
      const kind = key === pair?.b ? 'a partner' : `${shares ? 'b shares' : 'c other'} ${lastSide - side}`;
      // Of the others, those just beyond d spread the picture out.
      return [kind, [[shares ? distance : Math.abs(distance - 1.2 * (places?.d ?? 0)), record]]];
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
