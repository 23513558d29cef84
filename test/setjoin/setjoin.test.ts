import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import setjoin from '../../jobs/setjoin.ts';
import { fileOf, resultOf } from '../simjoin/support.ts';
import { root } from '../support/command.ts';

const sc = new Context();
const notices: string[] = [];
sc.on((event) => event.type === 'notice' && notices.push(event.message));
test.after.always(() => sc.stop());

test('the sample', async (t) => {
  t.is(
    await resultOf(setjoin, sc, join(root, 'jobs/samples/baskets.txt'), 0.5),
    '(1,2)\t0.75\n(1,4)\t0.6\n(3,5)\t0.75\n',
  );
});

test('a token that only one file has counts in the union', async (t) => {
  t.is(await resultOf(setjoin, sc, fileOf('1 a b x\n'), 0.5, '--with', fileOf('1 a b y\n')), '(1,1)\t0.5\n');
});

test('a header, tabs, trailing blanks and a set with no tokens', async (t) => {
  t.is(await resultOf(setjoin, sc, fileOf('id\ttokens\r\n 2\ta b \r\n3\r\n1\u00a0b\ta\r\n'), 1), '(1,2)\t1.0\n');
});

test('a table in and a table out', async (t) => {
  const result = await resultOf(
    setjoin,
    sc,
    fileOf('id,tags\nb,"Red, green"\na,green\n', 'in.csv'),
    0.5,
    '--format',
    'csv',
  );
  t.is(result, 'id1,id2,similarity\na,b,0.5\n');
});

test('rows of a table are not taken for ids', async (t) => {
  for (const line of ['2,a b', '2;a b', '"2"\t"a b"']) {
    const message = /line 2: expected an id and then a tab or space/;
    await t.throwsAsync(resultOf(setjoin, sc, fileOf(`1 a b\n${line}\n`), 0.5), { message });
  }
});

test('lines that are one long id each get a notice', async (t) => {
  t.is(await resultOf(setjoin, sc, fileOf('1|a|b\n2|a|b\n'), 0.5), '');
  t.true(notices.includes('No record has any terms, so there are no pairs.'));
});
