import { join } from 'node:path';
import test from 'ava';
import spatial from '../../jobs/spatial.ts';
import { linesOf, readOutput, tempFolder } from '../support/command.ts';
import { casesFor, CLUSTERS, printedBy, withContext } from './in-process.ts';
import { contains, countOf, type Figure, pairsOf, type Scene, scenes, textOf, within } from './scenes.ts';

/** The four queries on a scene: their words, and the two sides and the test that define each. */
function queriesOn({ points, centres, rectangles, distance }: Scene) {
  const folder = tempFolder({ p: textOf(points), c: textOf(centres), r: textOf(rectangles) });
  const [p, c, r, out] = ['p', 'c', 'r', 'out'].map((name) => join(folder, name));
  const inside = (point: Figure, rectangle: Figure) => contains(rectangle, point);
  const near = (a: Figure, b: Figure) => within(a, b, distance);
  const queries = [
    { words: ['rangequery', p, `${rectangles[7]}`], shapes: [rectangles[7]], holds: inside },
    { words: ['rangejoinquery', p, r], shapes: rectangles, holds: inside },
    { words: ['distancequery', p, `${centres[0]}`, `${distance}`], shapes: [centres[0]], holds: near },
    { words: ['distancejoinquery', p, c, `${distance}`], shapes: centres, holds: near },
  ];
  return { out, queries, argv: [out, ...queries.flatMap(({ words }) => words)] };
}

for (const [seed, cluster] of CLUSTERS.entries()) {
  test.serial(`counts as brute force does on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      for (const [name, scene] of casesFor(seed, scenes(1200, seed))) {
        const { queries, argv } = queriesOn(scene);
        const expected = queries.map(
          ({ words, shapes, holds }) => `${words[0]} ${countOf(scene.points, shapes, holds)}`,
        );
        t.deepEqual(linesOf(await printedBy(spatial, sc, argv)), expected, name);
      }
    }),
  );
}

for (const [seed, cluster] of CLUSTERS.slice(0, 2).entries()) {
  test.serial(`lists as brute force does on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      for (const [name, scene] of casesFor(seed, scenes(300, seed))) {
        const { out, queries, argv } = queriesOn(scene);
        await printedBy(spatial, sc, [...argv, '--rows']);
        for (const [i, { words, shapes, holds }] of queries.entries()) {
          const rows = linesOf(readOutput(`${out}${i}-rows`));
          const isJoin = words[0].includes('join');
          const expected = isJoin
            ? pairsOf(scene.points, shapes, holds)
            : scene.points.filter((point) => holds(point, shapes[0])).map(String);
          t.is((isJoin ? rows.sort() : rows).join('\n'), expected.join('\n'), `${name}: ${words[0]}`);
          t.is(readOutput(`${out}${i}`), `${words[0]}\n${expected.length}\n`);
        }
      }
    }),
  );
}

test.serial('a cell that cannot be split and is larger than memory is joined in batches', (t) =>
  withContext(CLUSTERS[1], async (sc) => {
    // The sample cannot part 30,000 equal points, and all but three of the centres are too far from them.
    const points = [...Array(30_000).fill([0, 0]), ...Array(3).fill([-1, -1])];
    const centres = [...Array(9000).fill([-1.5, -1]), ...Array(3).fill([0, 0.5])];
    const folder = tempFolder({ p: textOf(points), c: textOf(centres) });
    const argv = [join(folder, 'out'), 'distancejoinquery', join(folder, 'p'), join(folder, 'c'), '0.5'];
    const count = `distancejoinquery ${30_000 * 3 + 3 * 9000}\n`;
    t.is(await printedBy(spatial, sc, argv), count);
    t.is(await printedBy(spatial, sc, [...argv, '--rows']), count);
    const tally = new Map<string, number>();
    for (const line of linesOf(readOutput(join(folder, 'out0-rows')))) tally.set(line, (tally.get(line) ?? 0) + 1);
    t.deepEqual(Object.fromEntries(tally), { '0,0\t0,0.5': 90_000, '-1,-1\t-1.5,-1': 27_000 });
  }),
);
