import test from 'ava';
import { Block } from 'kindling';
import { countInShapes, listInShapes, PointSet, readFigures } from 'kindling/joins';
import { withContext } from './in-process.ts';
import { tempFolder } from '../support/command.ts';
import { countOf, type Figure, globes, kilometres, randomFrom, scenes, times, within } from './scenes.ts';

const blockOf = (figures: number[][]) =>
  new Block(figures.length, { width: figures[0].length, numbers: Float64Array.from(figures.flat()) });

test('the byte parser reads every number as Number does', (t) =>
  withContext({}, async (sc) => {
    const random = randomFrom(1);
    const digits = (most: number) => times(Math.floor(random() * most), () => Math.floor(random() * 10)).join('');
    const number = () => `${random() < 0.5 ? '-' : ''}${digits(10)}${Math.floor(random() * 10)}.${digits(22)}`;
    const texts = [...times(6000, number), '9007199254740993', '.5', '-.5', '5.', '-0', '+2.5', '1e-3', '007'];
    const lines = times(texts.length / 2, (i) => `${texts[2 * i]},${texts[2 * i + 1]}\n`);
    const read = await sc
      .textChunks(`${tempFolder({ p: lines.join('') })}/p`)
      .mapPartitions((chunks) => readFigures(chunks, 2, false))
      .flatMap((block) => block.columns.numbers)
      .collect();
    t.deepEqual(read, texts.map(Number));
  }));

/** How often a join of `size` points with as many figures reads a figure's number. */
function work(size: number, figureFrom: (random: () => number) => number[], radius: number) {
  const random = randomFrom(2);
  const points = new PointSet(blockOf(times(size, () => [random(), random()])));
  const shapes = blockOf(times(size, () => figureFrom(random)));
  let reads = 0;
  const numbers = new Proxy(shapes.columns.numbers, { get: (target, index) => (reads++, target[index]) });
  Array.from(listInShapes(points, new Block(size, { ...shapes.columns, numbers }), radius));
  return reads;
}

const figures = {
  'long thin rectangles': (random: () => number) => {
    const at = random();
    return random() < 0.5 ? [-1, at, 2, at] : [at, -1, at, 2];
  },
  'small discs': (random: () => number) => [random(), random()],
};

for (const [name, figureFrom] of Object.entries(figures)) {
  test(`sixteen times the ${name} take less than twice the work for each`, (t) => {
    const growth = work(8000, figureFrom, 1e-4) / work(500, figureFrom, 1e-4) / 16;
    t.true(growth < 2, `it grew ${growth} times`);
  });
}

/** Holds both kernels to nested loops. Each pair is listed once, and no other is. */
function checkKernels(
  t,
  name: string,
  points: Figure[],
  shapes: Figure[],
  radius,
  holds: (a: Figure, b: Figure) => boolean,
) {
  const expected = countOf(points, shapes, holds);
  t.is(countInShapes(new PointSet(blockOf(points)), blockOf(shapes), radius), expected, name);
  const seen = new Uint8Array(points.length * shapes.length);
  let [right, listed] = [0, 0];
  for (const { ids } of listInShapes(new PointSet(blockOf(points)), blockOf(shapes), radius)) {
    for (const i of ids[0]) {
      for (const j of ids[1]) if (++listed && !seen[j * points.length + i]++ && holds(points[i], shapes[j])) right++;
    }
  }
  t.deepEqual([right, listed], [expected, expected], name);
}

test('discs of any size hold the points that nested loops find', (t) => {
  for (const [name, { points, centres, distance }] of Object.entries(scenes(900, 5))) {
    for (const radius of [distance, 7 * distance, 30, 1e154, 1.7e308]) {
      checkKernels(t, `${name}: ${radius}`, points, centres.slice(0, 60), radius, (a, b) => within(a, b, radius));
    }
  }
});

test('so do discs on the globe', (t) => {
  for (const [name, [place, distances]] of Object.entries(globes(6))) {
    const [points, centres] = [times(900, place), times(120, place)];
    for (const km of distances)
      checkKernels(t, `${name}: ${km}`, points, centres, { km }, (a, b) => kilometres(a, b) <= km);
  }
});
