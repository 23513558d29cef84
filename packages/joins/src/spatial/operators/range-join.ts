import type { RDD } from 'kindling';
import { areFinite, checkFunction, checkOptions, checkRecords, type Place, refuse } from '../../options.ts';
import { RECTANGLE } from '../figures.ts';
import { PointJoin } from '../point-join.ts';
import { placesOf } from './distance-join.ts';
import { bothRecords, checkOtherSide, countSides, type JoinOfSides, listSides } from './join-sides.ts';

/** Either pair of opposite corners, in either order. */
export type Corners = readonly [x1: number, y1: number, x2: number, y2: number] | readonly number[];

export interface RangeJoinOptions<A, B> {
  place: (point: A) => Place;
  with: { records: RDD<B>; box: (record: B) => Corners };
}

/**
 * The pairs of a point `a` and a box `b` that holds it, on its boundary too, in no set order.
 *
 * @example
 * ```ts
 * const wells = sc.parallelize([{ name: 'A', at: [1, 1] }, { name: 'B', at: [5, 5] }]);
 * const fields = sc.parallelize([{ crop: 'rye', corners: [0, 0, 3, 3] }]);
 * const pairs = await rangeJoin(wells, { place: (well) => well.at, with: { records: fields, box: (field) => field.corners } });
 * await pairs.map(({ a, b }) => [a.name, b.crop]).collect(); // => [['A', 'rye']]
 * ```
 */
export async function rangeJoin<A, B>(points: RDD<A>, options: RangeJoinOptions<A, B>): Promise<RDD<{ a: A; b: B }>> {
  return checkRecords('The points', points).context.operator('rangeJoin', () =>
    listSides(sidesOf(points, options), bothRecords<A, B>),
  );
}

/**
 * How many pairs {@link rangeJoin} has. It makes none of them, so it can count billions in seconds.
 *
 * @example
 * ```ts
 * const numbers = sc.range(0, 1000);
 * await countRangeJoin(numbers, { place: (n) => [n, n], with: { records: numbers, box: (n) => [0, 0, n, n] } }); // => 500500n
 * ```
 */
export async function countRangeJoin<A, B>(points: RDD<A>, options: RangeJoinOptions<A, B>): Promise<bigint> {
  return checkRecords('The points', points).context.operator('countRangeJoin', () =>
    countSides(sidesOf(points, options)),
  );
}

function sidesOf<A, B>(points: RDD<A>, options: RangeJoinOptions<A, B>): JoinOfSides<A, B> {
  checkOptions('The options', options, ['place', 'with']);
  const place = checkFunction('place', options.place);
  const [records, box] = checkOtherSide<B, Corners>(points, options.with, 'box');
  return {
    first: placesOf(points, place, false),
    second: { records, width: RECTANGLE, numbersOf: (record) => checkBox(box(record)) },
    join: (places, boxes) => new PointJoin(places, boxes),
  };
}

/** The box with its least corner first. */
function checkBox(box: Corners): Corners {
  if (!areFinite(box, RECTANGLE)) refuse('A box', '[x1, y1, x2, y2], four finite numbers', box);
  return [Math.min(box[0], box[2]), Math.min(box[1], box[3]), Math.max(box[0], box[2]), Math.max(box[1], box[3])];
}
