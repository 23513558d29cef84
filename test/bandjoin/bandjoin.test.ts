import { join } from 'node:path';
import test from 'ava';
import bandjoin from '../../jobs/bandjoin.ts';
import { casesFor, CLUSTERS, printedBy, withContext } from '../spatial/in-process.ts';
import { randomFrom, times } from '../spatial/scenes.ts';
import { kindling, linesOf, readOutput, tempFolder } from '../support/command.ts';

function columns(size: number, seed: number): Record<string, [values: number[], width: number]> {
  const random = randomFrom(seed);
  const pick = (values: number[]) => values[Math.floor(random() * values.length)];
  const tenths = () => Math.floor(random() * 200 - 100) * 0.1;
  return {
    'even spread': [times(size, () => random() - 0.5), 0.002],
    'multiples of the width, which round both ways': [times(size, tenths), 0.1],
    'width 0': [times(size, () => pick([-1, 0, 1])), 0],
    'one bucket': [times(size, random), 5],
    'all equal': [times(size, () => 7), 1e-9],
    'a crowd and an outlier': [times(size, (i) => (i === 3 ? 1e300 : i % 4 ? 5 + random() / 100 : tenths())), 0.003],
    'a width near the spacing of doubles': [times(size, () => 2 ** 53 + Math.floor(random() * 400 - 200)), 2.5],
    'quotients that overflow': [times(size, () => pick([0, 5e-324, 1, 2, 1.7e308, -1.7e308])), 1e-320],
    'differences that overflow': [times(size, () => pick([0, 1e308, 1.7e308, -1.7e308])), 1.7e308],
  };
}

const tableOf = (values: (number | '')[]) => `name,value\n${values.map((value) => `"a,b",${value}\n`).join('')}`;

for (const [seed, cluster] of CLUSTERS.entries()) {
  test.serial(`counts and lists as brute force does on ${JSON.stringify(cluster)}`, (t) =>
    withContext(cluster, async (sc) => {
      for (const [name, [values, width]] of casesFor(seed, columns(1200, seed))) {
        const few = values.slice(0, 150).map((value, i) => (i % 11 === 5 ? '' : value));
        const folder = tempFolder({ all: tableOf(values), few: tableOf(few) });
        let count = 0;
        for (const a of values) for (const b of values) if (Math.abs(a - b) < width) count++;
        t.is(await printedBy(bandjoin, sc, [join(folder, 'all'), 'value', `${width}`]), `${count}\n`, name);

        const pairs = few.flatMap((a, i) =>
          few.flatMap((b, j) =>
            a !== '' && b !== '' && Math.abs(a - b) < width ? `${i + 1}\t${a}\t${j + 1}\t${b}` : [],
          ),
        );
        const argv = [join(folder, 'few'), 'value', `${width}`, '--pairs', join(folder, 'out')];
        t.is(await printedBy(bandjoin, sc, argv), `${pairs.length}\n`, name);
        t.is(
          linesOf(readOutput(join(folder, 'out')))
            .sort()
            .join('\n'),
          pairs.sort().join('\n'),
          name,
        );
      }
    }),
  );
}

test.serial('billions of pairs in a bucket that is larger than memory are counted', (t) =>
  withContext(CLUSTERS[1], async (sc) => {
    const [size, width] = [80_000, 50_000];
    const folder = tempFolder({ in: tableOf(times(size, (i) => (i * 7919) % size)) });
    const tooFar = (size - width) * (size - width + 1);
    t.is(await printedBy(bandjoin, sc, [join(folder, 'in'), 'value', `${width}`]), `${size * size - tooFar}\n`);
  }),
);

test.serial('the sample has 18 pairs', async (t) => {
  const ran = await kindling(['run', 'bandjoin', 'jobs/samples/readings.csv', 'millimetres', '0.001']);
  t.deepEqual(ran, { status: 0, stdout: '18\n', stderr: '' });
});

test.serial('reads a spreadsheet from standard input, and tells what it left out', async (t) => {
  const stdin = 'Name;Unit Price\r\na;1,5\r\nb; \r\nc;2,25\r\nd;n/a\r\n';
  const stopped = await kindling(['run', 'bandjoin', '-', 'unit_price', '1'], { stdin });
  t.is(stopped.status, 1);
  t.regex(stopped.stderr, /line 5: Unit Price must be a finite number or empty\n {2}d;n\/a/);
  const skipped = await kindling(['run', 'bandjoin', '-', 'unit_price', '1', '--skip-bad-lines'], { stdin });
  t.is(skipped.stdout, '4\n');
  t.regex(skipped.stderr, /Left out 1 bad line/);
  t.regex(skipped.stderr, /Left out 1 row whose Unit Price is empty/);
});

test.serial('a table with no rows has no pairs, and an unknown column gets the known ones', (t) =>
  withContext({}, async (sc) => {
    const input = join(tempFolder({ in: 'name,value\n' }), 'in');
    t.is(await printedBy(bandjoin, sc, [input, 'value', '1']), '0\n');
    await t.throwsAsync(printedBy(bandjoin, sc, [input, 'price', '1']), { message: /no column 'price'.*name, value/ });
  }),
);
