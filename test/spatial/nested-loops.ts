import type { Context, RDD } from 'kindling';
import { bandJoin, countBandJoin, countDistanceJoin, countRangeJoin, distanceJoin, rangeJoin } from 'kindling/joins';
import { allOf, casesFor, CLUSTERS, withContext } from './in-process.ts';
import { contains, type Figure, scenes, within } from './scenes.ts';

/** Half of them repeat, and the padding makes a few of them fill the smallest budget. */
export const recordsAt = (figures: Figure[]) =>
  figures.map((at, i) => ({ id: i >> 1, at, note: 'é'.repeat(i % 2 ? 0 : 400) }));
type Item = ReturnType<typeof recordsAt>[number];
export const place = ({ at }: Item) => at;
const nameOf = ({ id, at, note }: Item) => `${id}@${at}/${note.length}`;

/** With no second side, each pair once, with the earlier record first. */
export function nestedLoops(first: Item[], second: Item[] | undefined, test: (a: Figure, b: Figure) => boolean) {
  return first
    .flatMap((a, i) =>
      (second ?? first.slice(i + 1)).filter((b) => test(a.at, b.at)).map((b) => `${nameOf(a)} ${nameOf(b)}`),
    )
    .sort();
}

export async function check(t, name: string, expected: string[], pairs: RDD<{ a: Item; b: Item }>, count: bigint) {
  const found = await allOf(pairs.map(({ a, b }) => `${nameOf(a)} ${nameOf(b)}`).repartition(16));
  t.is(found.sort().join('\n'), expected.join('\n'), name);
  t.is(count, BigInt(expected.length), name);
}

/** Each operator on a scene, by turns as a self-join and with a second side. */
async function checkScene(t, sc: Context, name: string, scene, turn: number) {
  const [points, centres, boxes] = [scene.points, scene.centres, scene.rectangles].map(recordsAt);
  const { distance } = scene;
  const records = sc.parallelize(points);
  const second = turn % 2 ? centres : undefined;
  const other = second && { with: { records: sc.parallelize(second) } };
  if (turn % 3 === 0) {
    const options = { place, distance, ...other };
    const expected = nestedLoops(points, second, (a, b) => within(a, b, distance));
    await check(t, name, expected, await distanceJoin(records, options), await countDistanceJoin(records, options));
  } else if (turn % 3 === 1) {
    const options = { value: ({ at }: Item) => at[1], width: distance, ...other };
    const expected = nestedLoops(points, second, (a, b) => Math.abs(a[1] - b[1]) < distance);
    await check(t, name, expected, await bandJoin(records, options), await countBandJoin(records, options));
  } else {
    const options = { place, with: { records: sc.parallelize(boxes), box: place } };
    const expected = nestedLoops(points, boxes, (point, box) => contains(box, point));
    await check(t, name, expected, await rangeJoin(records, options), await countRangeJoin(records, options));
  }
}

export function checkOperatorsOn(t, cluster: number) {
  return withContext(CLUSTERS[cluster], async (sc) => {
    for (const [turn, [name, scene]] of casesFor(cluster, scenes(130, cluster)).entries())
      await checkScene(t, sc, name, scene, turn);
  });
}
