import test from 'ava';
import { compareKeys } from 'kindling';
import { connectedComponents } from 'kindling/joins';
import { allOf, withContext } from '../spatial/in-process.ts';
import { randomFrom, times } from '../spatial/scenes.ts';

/** The definition: pass the least number along the edges until nothing changes. */
function leastOfComponents(edges: number[][]) {
  const least = new Map(edges.flat().map((vertex) => [vertex, vertex]));
  for (let changed = true; changed;) {
    changed = false;
    for (const [a, b] of edges) {
      if (least.get(a) === least.get(b)) continue;
      const lower = Math.min(least.get(a)!, least.get(b)!);
      least.set(a, lower).set(b, lower);
      changed = true;
    }
  }
  return [...least].sort(([a], [b]) => a - b);
}

const random = randomFrom(1);
const below = (limit: number) => Math.floor(random() * limit);
const graphs = {
  'no edges': [],
  'many small components, with loops and repeats': times(3000, (i) => [below(6000), i % 9 ? below(6000) : 7]),
  'a chain': times(3000, (i) => [i, i + 1]),
  'a star whose centre is greatest': times(3000, (i) => [9999, i]),
  'only loops': times(3000, (i) => [i, i]),
};

/** Each keeps the order of the numbers. */
const keyKinds = [
  (n: number) => n,
  (n: number) => `${n}`.padStart(5, '0'),
  (n: number) => (n === 0 ? null : n < 50 ? BigInt(n) : n < 2000 ? ['a', n] : { id: n }),
];

for (const [offset, cluster] of [{}, { partitions: 3, memory: '1m' }].entries()) {
  test.serial(`agrees with the definition on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      for (const [i, [name, edges]] of Object.entries(graphs).entries()) {
        const keyOf = keyKinds[(i + offset) % keyKinds.length];
        const found = await connectedComponents(sc.parallelize(edges.map((edge) => edge.map(keyOf))));
        const expected = leastOfComponents(edges).map((pair) => pair.map(keyOf));
        t.is(compareKeys((await allOf(found)).sort(compareKeys), expected), 0, name);
      }
    }),
  );
}

test.serial('a record that is no edge is named, with the line of the call', (t) =>
  withContext({}, async (sc) => {
    for (const bad of [[1, 2, 3], [1, undefined], 'ab', [new Set(), 1]]) {
      const { message } = await t.throwsAsync(connectedComponents(sc.parallelize([[1, 2], bad])));
      t.regex(message, /^connectedComponents at .*components\.test\.ts:\d+ .*(An edge must|A key cannot).*record: /s);
    }
  }),
);
