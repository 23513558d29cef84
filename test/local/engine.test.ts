import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { BadLine, Context } from 'kindling';
import { mixedRecords } from '../conformance/shapes.ts';
import { storedRecords } from '../core/fixtures/stored-records.ts';
import { tempFolder } from '../support/command.ts';

const sc = new Context();
test.after.always(() => sc.stop());

async function noticesOf(rdd) {
  const notices = [];
  const context = new Context({ master: 'inline' });
  context.on((event) => event.type === 'notice' && notices.push(event.message));
  await rdd(context).count();
  await context.stop();
  return notices;
}

test.serial('an object that is changed and given again gets a notice, from any operator', async (t) => {
  function* boxes(box, change) {
    for (let n = 1; n <= 4; n++) yield [n % 2, (change(box, n), box)];
  }
  const setField = (box, n) => (box.n = n);
  const box = { n: 0 };
  const cases = [
    ['mapPartitions', (sc) => sc.range(0, 1).mapPartitions(() => boxes({ n: 0 }, setField))],
    [
      'mapPartitions',
      (sc) =>
        sc.range(0, 1).mapPartitions(async function* () {
          yield* boxes({ n: 0 }, setField);
        }),
    ],
    ['flatMap', (sc) => sc.range(0, 1).flatMap(() => boxes([0], (row, n) => (row[0] = n)))],
    ['flatMap', (sc) => sc.range(0, 1).flatMap(() => boxes({ xs: new Float64Array(2) }, ({ xs }, n) => xs.fill(n)))],
    ['flatMap', (sc) => sc.range(0, 9).flatMap((n) => [(setField(box, n), box)])],
    ['map', (sc) => sc.range(0, 9).map((n) => (setField(box, n), [n, box]))],
  ];
  for (const [operator, rdd] of cases) {
    t.regex((await noticesOf(rdd)).join(), new RegExp(`given to ${operator} changed an .* Make a new one`));
  }
  t.deepEqual(await noticesOf((sc) => sc.range(0, 9).flatMap(() => boxes({ n: 0 }, () => {}))), []);
});

test.serial('a sort samples a part of a large input, and still cuts even ranges', async (t) => {
  const context = new Context({ master: 'inline' });
  t.teardown(() => context.stop());
  const count = 400_000;
  // In order, so that a sample of the start alone would cut badly.
  for (const skims of [true, false]) {
    let calls = 0;
    const numbers = context.range(0, count, 1, 1);
    const sorted = (skims ? numbers : numbers.mapPartitions((all) => all)).sortBy((n) => (calls++, n), true, 4);
    const sizes = await sorted.mapPartitions((all) => [[...all].length]).collect();
    t.true(
      sizes.every((size) => Math.abs(size / (count / 4) - 1) < 0.25),
      String(sizes),
    );
    t.true(skims ? calls < 1.2 * count : calls === 2 * count);
  }
});

test.serial('a sort names the first bad line, though its sample passes over it', async (t) => {
  const file = join(tempFolder(), 'numbers.txt');
  const isBad = (n) => n >= 8 * 1024 + 100;
  writeFileSync(file, Array.from({ length: 14_000 }, (_, n) => `${(isBad(n) ? 'bad' : '1').padEnd(63)}\n`).join(''));
  const parse = (line) => {
    if (line.startsWith('bad')) throw new BadLine('expected a number');
    return Number(line);
  };
  await t.throwsAsync(sc.parseLines(file, parse, { partitions: 1 }).sortBy(Number, true, 2).count(), {
    message: /line 8293\b/,
  });
});

// The fixture was written by version 2 of the format, and must never be written again.
const stored = fileURLToPath(new URL('../core/fixtures/objects-v2', import.meta.url));

test.serial('an object file of format version 2 opens whole', async (t) => {
  const records = await sc.objectFile(stored).collect();
  const [url, error] = records.splice(-2);
  t.deepEqual(records, [...storedRecords.flat(), ...mixedRecords(24), true, false, 2 ** 30]);
  t.deepEqual([url.href, error instanceof RangeError, error.message], ['https://example.com/a', true, 'too far']);
});

test.serial('an object file whose records are damaged is refused', async (t) => {
  const file = join(tempFolder(), 'part');
  const bytes = readFileSync(join(stored, 'part-00000'));
  // The count of the first frame's records.
  for (const count of [1, 200, 2 ** 31]) {
    bytes.writeUInt32LE(count, 20);
    writeFileSync(file, bytes);
    await t.throwsAsync(sc.objectFile(file).count(), { message: /is damaged/ });
  }
});

test.serial('an object file refuses an instance of a class of the user', async (t) => {
  class Tag {}
  for (const record of [new Tag(), new Set([new Tag()])]) {
    await t.throwsAsync(sc.parallelize([record]).saveAsObjectFile(join(tempFolder(), 'out')), {
      message: /cannot keep the class of an instance of Tag/,
    });
  }
});

test.serial('a function that captures nothing still starts each task without properties', async (t) => {
  const counter = function count() {
    return (count.calls = (count.calls ?? 0) + 1);
  };
  t.deepEqual(await sc.range(0, 6, 1, 6).map(counter).collect(), Array(6).fill(1));
});
