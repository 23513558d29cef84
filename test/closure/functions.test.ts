import test from 'ava';
import * as os from 'node:os';
import path, { extname } from 'node:path';
import { promisify } from 'node:util';
import { createContext, runInContext, runInThisContext } from 'node:vm';
import * as helpers from './fixtures/helpers.ts';
import shout, { scale } from './fixtures/helpers.ts';
import { roundTrip } from './round-trip.ts';

const OFFSET = 100;

test('outer constants, with the innermost of one name winning', async (t) => {
  const make = (n) => (m) => (x) => x + n + m + OFFSET;
  const [a, b] = await roundTrip([make(1)(10), make(2)(20)]);
  t.deepEqual([a(0), b(0)], [111, 122]);
  const Math = { max: () => 'mine' };
  t.is((await roundTrip(() => Math.max()))(), 'mine');
});

test('recursion, mutual recursion and inner named functions', async (t) => {
  const isEven = (n) => n === 0 || isOdd(n - 1);
  function isOdd(n) {
    const less = (m) => m - 1;
    return n !== 0 && isEven(less(n));
  }
  const copy = await roundTrip(isEven);
  t.deepEqual([copy(10), copy(7), copy.name], [true, false, 'isEven']);
});

test('generators, async functions and default parameters', async (t) => {
  const copy = await roundTrip({
    *plain(n = OFFSET) {
      yield n;
    },
    arrow: async (x) => (await x) + OFFSET,
    both: async function* () {
      yield OFFSET;
    },
    async 'odd name'() {
      return OFFSET;
    },
  });
  t.deepEqual([...copy.plain()], [100]);
  t.deepEqual([await copy.arrow(1), (await copy.both().next()).value, await copy['odd name']()], [101, 100, 100]);
});

test('bound functions, native functions and properties of functions', async (t) => {
  function add(a, b) {
    return this.base + a + b + add.extra;
  }
  add.extra = 1000;
  const { floor } = Math;
  const has = Function.prototype.call.bind(Object.prototype.hasOwnProperty);
  const [bound, uses] = await roundTrip([add.bind({ base: 1 }, 2), () => [floor(1.5), has({ a: 1 }, 'a')]]);
  t.is(bound(3), 1006);
  t.deepEqual(uses(), [1, true]);
  t.deepEqual(await roundTrip([Number, String, parseFloat, console.log]), [Number, String, parseFloat, console.log]);
});

test('members of built-in classes, taken out of them', async (t) => {
  const members = [Array.prototype.splice, Buffer.from, Intl.Collator, Object.prototype, Symbol.asyncIterator];
  (await roundTrip(members)).forEach((member, index) => t.is(member, members[index]));
});

test('`super` in the method of an object', async (t) => {
  const object = {
    __proto__: { hello: () => 'base' },
    hello() {
      return `${super.hello()}!`;
    },
  };
  t.is((await roundTrip(object)).hello(), 'base!');
});

test("the user's other modules, of which only what is used is sent", async (t) => {
  t.deepEqual((await roundTrip(() => [scale(2), shout('a'), helpers.scale(3)]))(), [14, 'A', 21]);
});

test("Node's modules go by reference", async (t) => {
  const sleep = promisify(setTimeout);
  const copy = await roundTrip(() => [path, extname, os.EOL, os.cpus, sleep]);
  copy().forEach((value, index) => t.is(value, [path, extname, os.EOL, os.cpus, sleep][index]));
});

test('import() and import.meta inside a function', async (t) => {
  const copy = await roundTrip(async (name) => [
    (await import('node:path')).sep,
    (await import(name)).EOL,
    import.meta.url,
  ]);
  t.deepEqual(await copy('node:os'), [path.sep, os.EOL, import.meta.url]);
  t.is(await (await roundTrip(async () => (await import('./fixtures/late.ts')).half(28)))(), 14);
});

test('new Function, and sloppy code', async (t) => {
  t.is((await roundTrip(new Function('a', 'b', 'return Math.max(a, b) // the larger')))(1, 2), 2);
  t.is((await roundTrip(new Function('o', 'with (o) return a + 010')))({ a: 1 }), 9);
  t.is((await roundTrip(new Function('return this')))(), globalThis);
});

test('a function stays as strict or as sloppy as it was', async (t) => {
  const body = 'return function () { try { Object.freeze({}).x = 1; return "sloppy"; } catch { return "strict"; } }';
  const copies = await roundTrip([new Function(body)(), new Function(`"use strict"; ${body}`)()]);
  t.deepEqual(
    copies.map((fn) => fn()),
    ['sloppy', 'strict'],
  );
});

test('a captured error keeps its stack', async (t) => {
  const error = new TypeError('captured');
  t.deepEqual((await roundTrip(() => [error instanceof TypeError, error.stack]))(), [true, error.stack]);
});

test('globals of a script, lexical or not', async (t) => {
  const fn = runInThisContext(
    'const lexical = 1; var declared = 2; globalThis.assigned = 3; () => lexical + declared + assigned',
  );
  const copy = await roundTrip(fn);
  runInThisContext('declared = assigned = 0');
  t.is(copy(), 6);
});

test('code from another realm', async (t) => {
  const source = `
    class Tally extends Map { total() { return [...this.values()].reduce((a, b) => a + b); } }
    const tally = new Tally([['a', 1], ['b', 2]]), rows = [{ n: 4, at: new Date(5) }], { abs } = Math;
    async function later() {}
    () => [tally.total(), rows[0].n, +rows[0].at, abs(-6), rows instanceof Array, later() instanceof Promise]`;
  t.deepEqual((await roundTrip(runInContext(source, createContext())))(), [3, 4, 5, 6, true, true]);
});

test('a name that exists nowhere stays undefined', async (t) => {
  t.is((await roundTrip(new Function('return typeof window')))(), 'undefined');
});
