import { join } from 'node:path';
import test from 'ava';
import { Context, runJob } from 'kindling';
import kmeans from '../../jobs/kmeans.ts';
import { root, tempFolder } from '../support/command.ts';

const sc = new Context({ partitions: 3 });
sc.on(() => {});
test.after.always(() => sc.stop());

async function centresOf(file, ...argv) {
  const { log } = console;
  const lines = [];
  console.log = (line) => lines.push(line);
  await runJob(kmeans, sc, [file, ...argv]).finally(() => (console.log = log));
  return lines;
}
const fileOf = (text) => join(tempFolder({ points: text }), 'points');

test.serial('the sample has two clusters', async (t) => {
  t.deepEqual(await centresOf(join(root, 'jobs/samples/points.txt'), '2'), ['0.5 0.5\t4', '9.5 9\t3']);
});

test.serial('points change clusters from round to round', async (t) => {
  const file = fileOf('x\n0\n8\n9\n11\n20\n20\n20\n');
  t.deepEqual(await centresOf(file, '2', '-n', '1'), ['5.66666666667\t3', '17.75\t4']);
  t.deepEqual(await centresOf(file, '2'), ['7\t4', '20\t3']);
});

test.serial('bad input is refused by its cause', async (t) => {
  await t.throwsAsync(centresOf(fileOf('1,2\n3,x\n'), '1'), { message: /line 2.*expected numbers/s });
  await t.throwsAsync(centresOf(fileOf('1,2\n3\n'), '1'), { message: /1 or 2 numbers/ });
  await t.throwsAsync(centresOf(fileOf('1,2\n1,2\n3,4\n'), '3'), { message: /only 2 different points/ });
  await t.throwsAsync(centresOf(fileOf(''), '1'), { message: /no points/ });
});
