import test from 'ava';
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { pack } from '@kindling/closure';

const file = fileURLToPath(import.meta.url);
const lines = readFileSync(file, 'utf8').split('\n');

/** The line at fault is the one that ends in a comment with the variable's name. */
async function refuses(t, fn, variable, pattern) {
  const error = await t.throwsAsync(pack({ fn }), { message: pattern });
  const line = lines.findIndex((text) => text.endsWith(`// ${variable}`)) + 1;
  t.like(error, { forUser: true, variable, file, line });
  t.true(error.message.includes(`refusals.test.ts:${line} `) && error.message.includes(`\`${variable}\``));
}

test("assigning to the driver's variable", async (t) => {
  let total = 0;
  const add = (x) => {
    const double = x * 2;
    total += double; // total
  };
  await refuses(t, (x) => add(x), 'total', /assigns to.*accumulator/);
  t.is(total, 0);
});

test("an arrow's this", async (t) => {
  class Job {
    limit = 3;
    filter() {
      return (x) => x < this.limit; // this
    }
  }
  await refuses(t, new Job().filter(), 'this', /const \{ limit \} = this/);
});

test("an arrow's arguments", async (t) => {
  const make = function () {
    // eslint-disable-next-line prefer-rest-params
    return () => arguments[0]; // arguments
  };
  await refuses(t, make(), 'arguments', /into a constant/);
});

test('an open file, deep in an object', async (t) => {
  const config = { logs: [await open(file)] };
  t.teardown(() => config.logs[0].close());
  const fn = () => config; // config.logs[0]
  await refuses(t, fn, 'config.logs[0]', /an open file\. Open it once on each worker with perWorker/);
});

const things = {
  'an open file': () => createReadStream(file).destroy(),
  'a socket': () => new Socket(),
  'a promise': () => Promise.resolve(),
  'a WeakMap that holds entries': () => new WeakMap([[globalThis, 1]]),
  'an iterator': () => [1].values(),
  'a timer': () => setTimeout(() => {}, 1),
  'a Proxy': () => new Proxy({}, {}),
  'a stream': () => createHash('sha1'),
  'an instance of WeakRef': () => new WeakRef(globalThis),
  'an instance of AbortController': () => new AbortController(),
  'an instance of Memory': () => new globalThis.WebAssembly.Memory({ initial: 0 }),
};
for (const [what, make] of Object.entries(things)) {
  test(what, async (t) => {
    const thing = make();
    const fn = () => thing; // thing
    await refuses(t, fn, 'thing', new RegExp(`which is ${what}`));
  });
}

test('a function on a long array', async (t) => {
  const list = Object.assign(new Array(2000).fill(0), { describe: () => 'long' });
  t.like(await t.throwsAsync(pack(list), { message: /keep it beside the array/ }), { forUser: true });
});

test('a value outside any function is named by its path', async (t) => {
  await t.throwsAsync(pack({ rows: [Promise.resolve()] }), { message: /`value\.rows\[0\]` .* a promise\. Await/ });
});
