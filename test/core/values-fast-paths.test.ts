// Each fast path of the engine is held to the plain one beside it.
import { deepStrictEqual } from 'node:assert';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import fc from 'fast-check';
import { EncodedPairs } from '../../packages/core/src/spill/encoded-pairs.ts';
import { PlainPairs } from '../../packages/core/src/spill/plain-pairs.ts';
import { CombineStep } from '../../packages/core/src/steps/combine-steps.ts';
import { GroupStep } from '../../packages/core/src/steps/group-step.ts';
import { JoinStep } from '../../packages/core/src/steps/join-step.ts';
import { SortStep } from '../../packages/core/src/steps/sort-step.ts';
import { decodeFrame, frameOf, Frames, recordsIn } from '../../packages/core/src/values/frames.ts';
import { hashKey } from '../../packages/core/src/values/hash.ts';
import { KeyIndex } from '../../packages/core/src/values/key-index.ts';
import { KeyTable } from '../../packages/core/src/values/key-table.ts';
import { hashWords } from '../../packages/core/src/values/key-words.ts';
import { compareKeys } from '../../packages/core/src/values/order.ts';
import { packRecord, unpackRecord } from '../../packages/core/src/values/record-bytes.ts';
import { generateShapeCode, plainShapeCode } from '../../packages/core/src/values/shape-code.ts';
import { AWKWARD_NAMES, mixedRecords } from '../conformance/shapes.ts';

const task = { memory: 2 ** 26, partition: 0, failure: (error) => error };

class Spot {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
}

test('generated code reads and writes what the plain code does, whatever the names', (t) => {
  const names = AWKWARD_NAMES.filter((name) => name !== '__proto__');
  const run = (code) => {
    const [source, written] = [[...names.keys()], []];
    const object = code.read({ read: () => source.shift() });
    code.write(object, { write: (value) => written.push(value) }, 0);
    return [Object.entries(object), written];
  };
  t.deepEqual(run(generateShapeCode({ classId: null, names })), run(plainShapeCode({ classId: null, names })));
  t.is(generateShapeCode({ classId: null, names: ['__proto__'] }), undefined);
  t.false('injected' in globalThis);
});

test('records of many and changing shapes survive, with their fields in order', (t) => {
  const dictionaries = Array.from({ length: 300 }, (_, n) => ({ [`word ${n}`]: n, spot: new Spot(n, 0.5) }));
  const wide = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`column ${n}`, n]));
  const texts = Array.from({ length: 70 }, (_, n) => ['a', 'é', '東', '\ud800'].map((last) => 'x'.repeat(n) + last));
  const edges = [2 ** 27 - 1, 2 ** 27, -(2 ** 27), -(2 ** 27) - 1, 2 ** 31, -(2 ** 31), [0.5, -0, NaN], [1, 2, -0]];
  const records = [
    ...mixedRecords(3000),
    ...dictionaries,
    wide,
    texts,
    edges,
    'y'.repeat(70_000),
    Array(300).fill(0.5),
  ];
  const copies = [decodeFrame(frameOf(records)), records.map((record) => unpackRecord(packRecord(record)))];
  for (const copy of copies) {
    deepStrictEqual(copy, records);
    t.is(JSON.stringify(copy), JSON.stringify(records));
  }
});

test('a field is not assigned through a setter of its class', (t) => {
  class Guarded {
    set n(_) {
      throw new Error('The setter ran.');
    }
  }
  const records = Array.from({ length: 500 }, (_, value) =>
    Object.defineProperty(new Guarded(), 'n', { value, enumerable: true }),
  );
  t.deepEqual(decodeFrame(frameOf(records)), records);
});

test('arrays, objects and dates of another realm are records and keys', (t) => {
  const source = '[{ a: [1], at: new Date(1) }, [2, 3, 4], new Map([[1, { b: [2] }]])]';
  const [foreign, own] = [runInNewContext(source), (0, eval)(source)];
  deepStrictEqual(decodeFrame(frameOf(foreign)), own);
  t.deepEqual([compareKeys(foreign[0], own[0]), hashKey(foreign[0])], [0, hashKey(own[0])]);
});

const numbers = fc.oneof(
  fc.integer({ min: -9, max: 3000 }),
  fc.constantFrom(-0, 0, 0.5, NaN, Infinity, 2 ** 20, 2 ** 27, 2 ** 31, 2 ** 53),
);
const strings = fc.string({ unit: fc.constantFrom('a', '\0', '東'), maxLength: 10 });
const few = fc.constantFrom(0, -0, 1, 1n, '1', NaN, null, undefined, true, new Date(1));
const compounds = fc.oneof(
  few,
  fc.array(few, { maxLength: 3 }),
  fc.dictionary(fc.constantFrom('x', 'y'), fc.oneof(few, fc.record({ z: few }))),
  fc.tuple(few, few).map(([x, y]) => new Spot(x, y)),
);
const KEY_KINDS = [fc.nat(3000), numbers, strings, compounds, fc.oneof(numbers, strings, compounds)];

test('KeyTable numbers keys as KeyIndex does, decoded or not', (t) => {
  const [table, index] = [new KeyTable(2 ** 17), new KeyIndex()];
  for (let round = 0; round < 40; round++) {
    const pairs = fc.sample(KEY_KINDS[round % 5], { seed: round, numRuns: 700 }).map((key) => [key, 0]);
    const batch = round % 2 ? PlainPairs.of(pairs, task) : EncodedPairs.of(recordsIn(frameOf(pairs)), task);
    for (const unknownKeys of ['find', 'add']) {
      deepStrictEqual(
        [...table.number(batch, unknownKeys)],
        pairs.map(([key]) => index[unknownKeys](key)),
      );
    }
  }
  t.true(index.keys.length > 5000);
  t.is(fc.stringify(index.keys.map((_, number) => table.keys.at(number))), fc.stringify(index.keys));
});

test('long keys whose words hash alike stay apart', (t) => {
  const pairsOf = (...keys) =>
    PlainPairs.of(
      keys.map((key) => [key, 0]),
      task,
    );
  const seen = new Map();
  for (let n = 0; ; n++) {
    const key = `key ${Math.imul(n, 0x9e3779b1)} of many`;
    const { words, ends } = pairsOf(key).keyWords();
    const hash = hashWords(words, 0, ends[0]);
    if (seen.has(hash))
      return t.deepEqual([...new KeyTable(0).number(pairsOf(key, seen.get(hash), key), 'add')], [0, 1, 0]);
    seen.set(hash, key);
  }
});

test('the keyed steps give the same for frames as for their records', (t) => {
  const list = { create: (value) => [value], add: (all, value) => [...all, value] };
  const steps = [
    [new GroupStep(), 1],
    [new GroupStep(), 2],
    [new JoinStep({ left: true, right: true }), 2],
    [new CombineStep(list, 'values'), 1],
    [new SortStep(true), 1],
    [new SortStep(false), 1],
  ];
  for (const [seed, kind] of KEY_KINDS.entries()) {
    const values = mixedRecords(240);
    const pairs = fc.sample(kind, { seed, numRuns: 240 }).map((key, i) => [key, values[i]]);
    // Each frame meets the shapes in another order, and so numbers them differently.
    const sides = [0, 120].map((start) => [0, 37, 83].map((from) => pairs.slice(start + from, start + from + 37)));
    for (const [step, count] of steps) {
      const resultOf = (inputs) => [...step.compute(inputs.slice(0, count), task)].flat();
      const plain = resultOf(sides);
      deepStrictEqual(resultOf(sides.map((batches) => new Frames(batches.map(frameOf)))), plain);
      t.true(plain.length > 0);
    }
  }
});

test('totals that start as numbers may turn into anything', (t) => {
  const add = (total, value) => (value === 5 ? `${total}!` : total + value);
  const batches = [
    [
      ['a', -0],
      ['b', 1.5],
      ['c', 1],
      ['b', 2],
    ],
    [
      ['d', 7],
      ['c', 5],
      ['b', 1],
      ['e', null],
    ],
  ];
  const totals = [...new CombineStep({ add }, 'values').compute([batches], task)].flat();
  t.deepEqual(totals, [
    ['a', -0],
    ['b', 4.5],
    ['c', '1!'],
    ['d', 7],
    ['e', null],
  ]);
});
