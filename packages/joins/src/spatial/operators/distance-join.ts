import type { RDD } from 'kindling';
import {
  checkDistance,
  checkFlag,
  checkFunction,
  checkOptions,
  checkPlace,
  checkRecords,
  type Place,
} from '../../options.ts';
import { POINT } from '../figures.ts';
import { PointJoin } from '../point-join.ts';
import { distanceBetween } from '../shapes.ts';
import type { JoinSide } from './carry.ts';
import { checkOtherSide, countSides, type JoinOfSides, listSides, type OtherSide } from './join-sides.ts';

export interface DistanceJoinOptions<A, B = A> {
  place: (record: A) => Place;
  /** The greatest distance between the two records of a pair. */
  distance: number;
  /** Places are `[longitude, latitude]`, and distances are kilometres on the globe. The default is the plane. */
  km?: boolean;
  /** The second side. Its `place` defaults to the first side's. Without `with`, the records are joined with each other. */
  with?: OtherSide<A, B, { place: (record: B) => Place }>;
}

/**
 * The pairs of records that are at most `distance` apart, in no set order. In a self-join each pair comes once, and `a`
 * is the earlier in the RDD.
 *
 * @example
 * ```ts
 * const wells = sc.parallelize([{ name: 'A', x: 0, y: 0 }, { name: 'B', x: 3, y: 4 }, { name: 'C', x: 9, y: 9 }]);
 * const pairs = await distanceJoin(wells, { place: (well) => [well.x, well.y], distance: 5 });
 * await pairs.map(({ a, b, distance }) => [a.name, b.name, distance]).collect(); // => [['A', 'B', 5]]
 * ```
 */
export async function distanceJoin<A, B = A>(
  records: RDD<A>,
  options: DistanceJoinOptions<A, B>,
): Promise<RDD<{ a: A; b: B; distance: number }>> {
  return checkRecords('The records', records).context.operator('distanceJoin', () => {
    const sides = sidesOf(records, options);
    const { km = false } = options;
    return listSides(sides, (first, i, second, j) => ({
      a: first.record(i),
      b: second.record(j),
      distance: distanceBetween(first.number(i, 0), first.number(i, 1), second.number(j, 0), second.number(j, 1), km),
    }));
  });
}

/**
 * How many pairs {@link distanceJoin} has. It makes none of them, so it can count billions in seconds.
 *
 * @example
 * ```ts
 * await countDistanceJoin(sc.range(0, 1000), { place: (n) => [n, 0], distance: 2 }); // => 1997n
 * ```
 */
export async function countDistanceJoin<A, B = A>(
  records: RDD<A>,
  options: DistanceJoinOptions<A, B>,
): Promise<bigint> {
  return checkRecords('The records', records).context.operator('countDistanceJoin', () =>
    countSides(sidesOf(records, options)),
  );
}

export function placesOf<T>(records: RDD<T>, place: (record: T) => Place, km: boolean): JoinSide<T> {
  return { records, width: POINT, numbersOf: (record) => checkPlace(place(record), km) };
}

function sidesOf<A, B>(records: RDD<A>, options: DistanceJoinOptions<A, B>): JoinOfSides<A, B> {
  checkOptions('The options', options, ['place', 'distance', 'km', 'with']);
  const place = checkFunction('place', options.place);
  const distance = checkDistance('distance', options.distance);
  const km = checkFlag('km', options.km);
  const other =
    options.with === undefined ? undefined : checkOtherSide<B, Place>(records, options.with, 'place', place);
  return {
    first: placesOf(records, place, km),
    second: other && placesOf(...other, km),
    join: (points, centres) => new PointJoin(points, centres, km ? { km: distance } : distance),
  };
}
