// Each of stage 2's tricks on data that calls for it: the pairs are the definition's, and the work is what it promises.
import test from 'ava';
import { Block } from 'kindling';
import { planGroups, tasks } from 'kindling/joins';
import { encodePairs, Rows } from '../../packages/joins/src/rows.ts';
import { seeded } from '../simjoin/brute-force.ts';
import { asText, pairsByDefinition, ranked, similarities } from './definition.ts';
import { planFor, runStageTwo } from './stage-two.ts';

/** Sets of equally common terms. Every fifth is an earlier one, a little changed, at the same place. */
function evenSets(count: number, [least, most]: number[], vocabulary: number, width = 0) {
  const { below, random, pick } = seeded(count);
  const term = () => `t${below(vocabulary)}`;
  const items = [];
  for (let i = 0; i < count; i++) {
    const model = i % 5 === 4 ? pick(items) : undefined;
    const terms = model?.terms.map((old) => (random() < 0.12 ? term() : old));
    const [x, y] = model ? [model.x, model.y] : [random() * width, random() * width];
    items.push({ x, y, terms: terms ?? Array.from({ length: least + below(most - least + 1) }, term) });
  }
  return items;
}

/** Joins at full speed, checks the pairs, and says how many comparisons were made and how many of them merged terms. */
function work(t, items, query, { memory = 2 ** 28 } = {}) {
  const input = ranked(items);
  const plan = planFor(input, query.d > 0 ? 'plane' : 'none', query);
  const { pairs, outcomes, reported } = runStageTwo(input.records, plan, { memory });
  const expected = pairsByDefinition(input.records, similarities(input, query.measure ?? 'jaccard'), query);
  t.true(expected.length > 20);
  t.is(asText(pairs), asText(expected));
  const compared = Object.values<number>(outcomes).reduce((sum, count) => sum + count);
  return { compared, merged: outcomes.similarity + outcomes.pair, repeats: outcomes.repeat, reported };
}

test('long sets over a small vocabulary are compared once, and their wide signatures drop nearly all', (t) => {
  const { compared, merged } = work(t, evenSets(300, [200, 400], 3000), { d: 0, s: 0.5 });
  t.true(compared <= (300 * 299) / 2, `${compared}`);
  t.true(merged < 500, `${merged}`);
});

test('rare terms keep their own lists, while common ones share one', (t) => {
  const query = { d: 0, s: 0.5 };
  const common = evenSets(150, [80, 100], 400);
  // Too many for the definition, so each has one twin and shares nothing with the rest.
  const twins = Array.from({ length: 10_000 }, (_, i) => ({ x: 0, y: 0, terms: [...'abcd'].map((c) => c + (i >> 1)) }));
  const input = ranked([...common, ...twins]);
  const { pairs, outcomes } = runStageTwo(input.records, planFor(input, 'none', query), {});
  const alone = ranked(common);
  const ofTwins = Array.from({ length: 5000 }, (_, i) => ({
    a: 150 + 2 * i,
    b: 151 + 2 * i,
    distance: 0,
    similarity: 1,
  }));
  t.is(asText(pairs), asText([...pairsByDefinition(alone.records, similarities(alone, 'jaccard'), query), ...ofTwins]));
  // Under its own lists, a pair of common sets would be compared about five times.
  t.true(outcomes.signature <= 150 * 149, `${outcomes.signature}`);
});

for (const measure of ['jaccard', 'cosine', 'containment']) {
  test(`the term table finds the pairs of short records with few neighbours, by ${measure}`, (t) => {
    // The long ones are past what its bytes can count, as probes and as sizes.
    const items = [...evenSets(600, [1, 14], 60, 2), ...evenSets(25, [100, 400], 900, 2)];
    t.is(work(t, items, { d: 1, s: 0.5, measure }).repeats, 0);
  });
}

test('with best and s = 0, thresholds rise, so few pairs are merged and none is reported in vain', (t) => {
  const items = evenSets(250, [20, 30], 2000).flatMap((item) => [item, { ...item, terms: item.terms.slice(3) }]);
  const { merged, reported } = work(t, items, { d: 0, s: 0, best: 1 });
  t.is(reported, 500);
  t.true(merged < (500 * 499) / 10, `${merged}`);
});

test('with best, many equal records do not compare each with all', (t) => {
  const items = Array.from({ length: 600 }, () => ({ x: 0, y: 0, terms: ['a', 'b', 'c'] }));
  const { compared } = work(t, items, { d: 0, s: 0.5, best: 2 });
  t.true(compared < (600 * 599) / 4, `${compared}`);
});

test('heaps that outgrow the memory are emptied early, and the merge drops what was beaten later', (t) => {
  const { reported } = work(t, evenSets(700, [3, 6], 12), { d: 0, s: 0, best: 40 }, { memory: 2 ** 18 });
  t.true(reported > 700 * 40, `${reported}`);
});

test('keepBest keeps what a sort would', (t) => {
  const { below } = seeded(1);
  for (const best of [1, 2, 5, 33, 1000]) {
    const pairs = Array.from({ length: 900 }, (_, i) => {
      return { a: below(7) * 3 + 1, b: (i * 7919) % 900, distance: below(3), similarity: below(5) / 4 };
    });
    const parcels = [new Block(pairs.length, { bytes: encodePairs(pairs) })];
    const kept = [];
    for (const { columns } of tasks.keepBest(parcels, { best, records: 20, partitions: 3 }, { memory: 2 ** 24 })) {
      if (columns.kind !== 'pairs') continue;
      const rows = new Rows(columns.bytes);
      for (const at of rows.offsets()) kept.push(rows.pair(at));
    }
    pairs.sort((p, q) => q.similarity - p.similarity || p.distance - q.distance || p.b - q.b);
    const expected = [1, 4, 7, 10, 13, 16, 19].flatMap((a) => pairs.filter((pair) => pair.a === a).slice(0, best));
    t.is(asText(kept), asText(expected));
  }
});

test('merging four by four gives the overlap that a Set does', (t) => {
  const { below } = seeded(2);
  const plan = planFor({ records: [], termCounts: [] }, 'none', { d: 0, s: 0.5 });
  for (let round = 0; round < 300; round++) {
    const [a, b] = [0, 1].map((rid) => {
      const terms = [...new Set(Array.from({ length: below(round) }, () => below(round)))].sort((x, y) => x - y);
      return { rid, x: 0, y: 0, terms };
    });
    const inB = new Set(b.terms);
    t.is(tasks.fateOf(a, b, plan).overlap, a.terms.filter((term) => term > 0 && inB.has(term)).length);
  }
});

test('when the funnel counts each pair once, its counts are those of the textbook filters', (t) => {
  const input = ranked(evenSets(300, [2, 12], 40, 6));
  const { records } = input;
  const plan = planFor(input, 'plane', { d: 1, s: 0.5 }, { threads: 3 });
  const expected = { met: 0, length: 0, position: 0 };
  for (const a of records) {
    for (const b of records.slice(a.rid + 1)) {
      const apart = (axis) => Math.abs(Math.floor(a[axis] / 1.001) - Math.floor(b[axis] / 1.001));
      const first = a.terms.find((term) => term > 0 && b.terms.includes(term));
      if (first === undefined || apart('x') > 1 || apart('y') > 1) continue;
      const sets = [a, b].map(({ terms }) => ({ size: terms.length, rest: terms.length - terms.indexOf(first) }));
      if (sets.some(({ size, rest }) => 2 * rest < size) || sets.every(({ size, rest }) => 3 * rest < 2 * size))
        continue;
      const needed = (a.terms.length + b.terms.length) / 3;
      expected.met++;
      if (sets.some(({ size }) => size < needed)) expected.length++;
      else if (sets.some(({ rest }) => rest < needed)) expected.position++;
    }
  }
  const { outcomes, pairs } = runStageTwo(records, plan, { eachPairOnce: true });
  const met = Object.values<number>(outcomes).reduce((sum, count) => sum + count);
  t.deepEqual({ met, length: outcomes.length, position: outcomes.position }, expected);
  t.is(outcomes.pair, pairs.length);
});

test('a plan makes few copies of long sets, however little memory there is', (t) => {
  const sc = { parallelism: 2, defaultPartitions: 2, smallestTask: 2 ** 21, taskMemory: 2 ** 20 };
  const slicesFor = (count: number, terms: number) => {
    const places = { values: [[0, 0]], weights: [count * (24 + 4 * terms)] };
    return planGroups(sc, { space: 'none', count, places }, { d: 0, s: 0.5 }).groups[0].slices;
  };
  t.is(slicesFor(2, 1e6), 2);
  t.is(slicesFor(3000, 1000), 2);
  // A short prefix is in only a few slices, so there can be as many as the memory asks for.
  t.true(slicesFor(1e5, 6) > 50);
});
