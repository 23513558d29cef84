import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import simjoin from '../../jobs/simjoin.ts';
import { kindling, linesOf, readOutput, root, tempFolder } from '../support/command.ts';
import { fileOf, resultOf } from './support.ts';

const sample = join(root, 'jobs/samples/places.txt');
const sc = new Context();
test.after.always(() => sc.stop());

async function why(file: string, d: number, s: number, ids: string): Promise<string[]> {
  const { log } = console;
  let said = '';
  console.log = (text) => (said += `${text}\n`);
  await resultOf(simjoin, sc, file, d, s, '--why', ids).finally(() => (console.log = log));
  return linesOf(said);
}

test.serial('the command explains a pair on standard output, and still writes the result', async (t) => {
  const output = join(tempFolder(), 'out');
  const { stdout } = await kindling(['run', 'simjoin', sample, output, '2', '0.5', '--why', '2,0']);
  t.deepEqual(linesOf(stdout), [
    '#0 (0, 0) [a d e] f',
    '#2 (1, 1) [d e] f',
    '  (terms rarest first, with the prefix in brackets)',
    'distance: 1.414214, which is at most d = 2',
    'shared terms: d e f',
    'similarity: 3/4 = 0.75, which is at least s = 0.5',
    '(0,2) is in the result. It passed every filter, and then the definition.',
  ]);
  t.is(linesOf(readOutput(output)).length, 3);
});

test.serial('--why names the filter that dropped a pair', async (t) => {
  const verdict = async (...args: Parameters<typeof why>) => (await why(...args)).at(-1)!;
  t.regex(await verdict(sample, 2, 0.5, '0,5'), /not in the result. The grid dropped it/);
  t.regex(await verdict(sample, 2, 0.5, '0,3'), /too far apart/);
  t.regex(await verdict(sample, 9, 0.5, '1,3'), /prefix filter dropped it: their prefixes share no term/);
  t.regex(await verdict(sample, 9, 0.5, '0,4'), /position filter dropped it: they must share 3 terms.* only 2/);
  t.regex(await verdict(sample, 9, 0.5, '1,4'), /is in the result/);
  const late = fileOf('1#(0,0)#a b m z\n2#(0,0)#c d m z\n');
  t.regex(await verdict(late, 1, 0.5, '1,2'), /past the indexing prefix of both/);
  const apart = fileOf('1#(0,0)#a b c d\n2#(0,0)#a e f g\n3#(0,0)#b c d e f g\n');
  t.regex(await verdict(apart, 1, 0.5, '1,2'), /signature filter dropped it/);
  const file = fileOf('1#(0,0)#a\n2#(0,0)#a b c d e\n3#(0,0)#b c d e\n4#(0,0)#\n5#(0,0)#\n');
  t.regex(await verdict(file, 1, 0.5, '1,2'), /length filter dropped it: they must share 2 terms, but one has only 1/);
  t.regex(await verdict(file, 1, 0, '4,5'), /not in the result. Neither has a term/);
  await t.throwsAsync(why(sample, 1, 1, '0,77'), { message: /no record has the id 77/ });
});

test.serial('--keep-stages saves each stage as text', async (t) => {
  const folder = join(tempFolder(), 'stages');
  const result = await resultOf(simjoin, sc, sample, 2, 0.5, '--keep-stages', folder);
  const stage = (name: string) => linesOf(readOutput(join(folder, name)));
  t.deepEqual(stage('1-token-ordering'), ['a\t2', 'b\t2', 'c\t2', 'd\t3', 'e\t4', 'f\t5']);
  t.deepEqual(stage('2-projections').slice(0, 2), ['RID 0 #0 (0, 0) [a d e] f', 'RID 1 #1 (4, 3) [b c] f']);
  t.deepEqual(stage('2-rid-pairs').sort(), ['0\t2\t1.414214\t0.75', '2\t3\t1.0\t0.5', '2\t4\t1.0\t0.5']);
  t.deepEqual(stage('3-record-join'), linesOf(result));
});

test.serial('the phases are the three stages, and the funnel ends in the result', async (t) => {
  const events = [];
  const stop = sc.on((event) => events.push(event));
  await resultOf(simjoin, sc, sample, 2, 0.5).finally(stop);
  const phases = events.filter(({ type }) => type === 'phase-start').map(({ phase }) => phase);
  t.deepEqual(phases, ['token ordering', 'RID pairs', 'record join']);
  const { steps } = events.findLast(({ type }) => type === 'funnel');
  t.deepEqual([steps[0].count, steps.at(-1).count], [15, 3]);
});
