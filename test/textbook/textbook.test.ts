import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context, type EngineEvent, runJob } from 'kindling';
import recordJoin from '../../jobs/record-join.ts';
import ridPairs from '../../jobs/rid-pairs.ts';
import tokenOrdering from '../../jobs/token-ordering.ts';
import textbook from '../../jobs/simjoin-textbook.ts';
import simjoin from '../../jobs/simjoin.ts';
import { bruteForce, euclid, itemsOf, placedLines, seeded } from '../simjoin/brute-force.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { kindling, readOutput, root, tempFolder } from '../support/command.ts';

const sc = new Context({ partitions: 3, memory: '2m' });
let events: EngineEvent[] = [];
sc.on((event) => events.push(event));
test.beforeEach(() => void (events = []));
test.after.always(() => sc.stop());

const sample = join(root, 'jobs/samples/places.txt');

test.serial('agrees with brute force', async (t) => {
  for (let seed = 0; seed < 16; seed++) {
    const dice = seeded(3000 + seed);
    // Points on a lattice of tenths are often exactly d apart, and on the edges of cells.
    const [width, origin] = [dice.pick([1, 8, 30]), dice.pick([0, -1, -1e6, 1e12])];
    const place = (): [number, number] => [origin + dice.below(width) / 10, origin + dice.below(width) / 10];
    const items = itemsOf(dice, {
      count: 120,
      vocabulary: dice.pick([4, 40, 3000]),
      longest: dice.pick([3, 20]),
      shuffled: true,
      place,
    });
    const [d, s] = [
      [0, 0.1, 0.1, 0.3, 1e9, 0.1, 1.7e308][seed % 7],
      [0, 0.05, 0.28, 1 / 3, 0.5, 0.55, 0.8, 1][seed % 8],
    ];
    t.is(
      await resultOf(textbook, sc, fileOf(placedLines(items)), d, s),
      bruteForce(items, undefined, d, s, euclid),
      `seed ${seed}`,
    );
  }
});

const untidy = [
  'id#(x,y)#terms',
  'A10#(0,0)#a b',
  ' A2 #( 1e-3, +.5 )#b\ta\u00a0a',
  '-3#(0,1)#a b c',
  'A2#(0,0)#z',
  '7#(0,x)#a',
  '007#(0,0)#',
];

test.serial("writes simjoin's bytes for untidy lines, with --records", async (t) => {
  const args = [fileOf(untidy.join('\r\n')), 1, 0, '--records', '--skip-bad-lines'] as const;
  const result = await resultOf(textbook, sc, ...args);
  const notices = events.flatMap((event) => (event.type === 'notice' ? [event.message] : [])).join('\n');
  for (const told of [/skipped as a header/, /Left out 1 bad line/, /Left out 1 line whose id/]) t.regex(notices, told);
  t.true(result.endsWith(`(A2,A10):0.500001, 1.0\t${untidy[2]}\t${untidy[1]}\n`), result);
  t.is(result, await resultOf(simjoin, sc, ...args));
});

test.serial('names a malformed line, and both lines of an id used twice', async (t) => {
  await t.throwsAsync(resultOf(textbook, sc, fileOf(untidy.join('\n')), 1, 0.5), {
    message: /line 6: expected a finite number for y/,
  });
  await t.throwsAsync(resultOf(textbook, sc, fileOf(untidy.slice(0, 5).join('\n')), 1, 0.5), {
    message: /line 5: the id A2 is used twice, here and on line 3/,
  });
});

test.serial('has the three phases, and a funnel that counts each pair once', async (t) => {
  await resultOf(textbook, sc, sample, 2, 0.5);
  const phases = events.flatMap((event) => (event.type === 'phase-start' ? [event.phase] : []));
  t.deepEqual(phases, ['token ordering', 'RID pairs', 'record join']);
  // Seven pairs meet: 0-2, 0-3, 0-4, 1-4, 1-5, 2-3 and 2-4. Of those, 0-2, 2-3 and 2-4 are within 2.
  const funnel = events.findLast((event) => event.type === 'funnel');
  t.deepEqual(
    funnel?.steps.map(({ count }) => count),
    [15, 7, 3, 3],
  );
});

test.serial('explains itself in words', async (t) => {
  const { stdout } = await kindling(['explain', '--all', 'simjoin-textbook', sample, 'out', '2', '0.5'], {
    cwd: tempFolder(),
  });
  for (const shown of ['"token order"', 'cell 0,0: #0 #2 #3 #4', '#0 #2 in cell 0,0'])
    t.true(stdout.includes(shown), shown);
});

/** Runs the three jobs in turn, and gives what each wrote. */
async function inThreeJobs(input, d, s, flags = []) {
  const [order, pairs, output] = ['order', 'pairs', 'out'].map((name) => join(tempFolder(), name));
  await runJob(tokenOrdering, sc, [input, order, ...flags]);
  await runJob(ridPairs, sc, [input, order, pairs, `${d}`, `${s}`, ...flags]);
  await runJob(recordJoin, sc, [input, pairs, output, ...flags]);
  return [order, pairs, output].map(readOutput);
}

test.serial('the three jobs hand readable text to each other, and end in the same result', async (t) => {
  const [order, pairs, result] = await inThreeJobs(sample, 2, 0.5);
  t.is(order, 'a\t2\nb\t2\nc\t2\nd\t3\ne\t4\nf\t5\n');
  t.deepEqual(pairs.trim().split('\n').sort(), [`0\t2\t${Math.SQRT2}\t0.75`, '2\t3\t1\t0.5', '2\t4\t1\t0.5']);
  t.is(result, '(0,2):1.414214, 0.75\n(2,3):1.0, 0.5\n(2,4):1.0, 0.5\n');

  const odd = fileOf([...untidy, 'a b#(1e-9,0)#"a" #b b a', 'é#(0,0)#b a "a"'].join('\n'));
  for (const [d, s] of [
    [1, 0],
    [1, 0.3],
    [0, 1],
  ]) {
    const [, , inParts] = await inThreeJobs(odd, d, s, ['--skip-bad-lines']);
    t.is(inParts, await resultOf(simjoin, sc, odd, d, s, '--skip-bad-lines'));
  }
  t.deepEqual(await inThreeJobs(fileOf(''), 1, 0.5), ['', '', '']);
});

test.serial("a stage refuses what another input's stage wrote", async (t) => {
  const out = () => join(tempFolder(), 'out');
  await t.throwsAsync(runJob(ridPairs, sc, [sample, fileOf('a\t2\n'), out(), '2', '0.5']), {
    message: /ORDER lacks a term of record \d/,
  });
  await t.throwsAsync(runJob(ridPairs, sc, [sample, sample, out(), '2', '0.5']), { message: /ORDER lacks/ });
  await t.throwsAsync(runJob(recordJoin, sc, [sample, fileOf('0\t77\t1\t1\n'), out()]), {
    message: /INPUT lacks an id of 1 of the pairs/,
  });
  await t.throwsAsync(runJob(recordJoin, sc, [sample, fileOf('a\t2\n'), out()]), {
    message: /line 1: expected two ids/,
  });
});

test.serial('each stage runs from a copy in another folder', async (t) => {
  const names = ['token-ordering.ts', 'rid-pairs.ts', 'record-join.ts'];
  const cwd = tempFolder(Object.fromEntries(names.map((name) => [name, readFileSync(join(root, 'jobs', name))])));
  await kindling(['run', names[0], sample, 'order'], { cwd });
  await kindling(['run', names[1], sample, 'order', 'pairs', '1', '0.5'], { cwd });
  await kindling(['run', names[2], sample, 'pairs', 'out'], { cwd });
  t.is(readOutput(join(cwd, 'out')), '(2,3):1.0, 0.5\n(2,4):1.0, 0.5\n');
});
