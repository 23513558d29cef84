import { join } from 'node:path';
import test from 'ava';
import { Context, type EngineEvent } from 'kindling';
import textbook from '../../jobs/simjoin-textbook.ts';
import simjoin from '../../jobs/simjoin.ts';
import { bruteForce, euclid, itemsOf, placedLines, seeded } from '../simjoin/brute-force.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { kindling, root, tempFolder } from '../support/command.ts';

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
    const [d, s] = [dice.pick([0, 0.1, 0.1, 0.3, 1e9]), [0, 0.05, 0.28, 1 / 3, 0.5, 0.55, 0.8, 1][seed % 8]];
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
  const { stdout } = await kindling(['explain', 'simjoin-textbook', sample, 'out', '2', '0.5'], { cwd: tempFolder() });
  for (const shown of ['"token order"', '#0 (0,0) [a d e] f', 'd in cell 0,0: #0 #2 #3'])
    t.true(stdout.includes(shown), shown);
});
