import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import textbook from '../../jobs/simjoin-textbook.ts';
import { resultOf } from '../simjoin/support.ts';
import { linesOf } from '../support/command.ts';

const folder = join(import.meta.dirname, '../simjoin/fixtures/cases');
const cases = linesOf(readFileSync(join(folder, 'cases.tsv'), 'utf8')).slice(1);

for (const threads of [1, 2, 3]) {
  for (const partitions of [1, 2, 7]) {
    test.serial(`every case on ${threads} threads and ${partitions} partitions`, async (t) => {
      const sc = new Context({ master: `local[${threads}]`, partitions });
      t.teardown(() => sc.stop());
      for (const [name, d, s] of cases.map((line) => line.split('\t'))) {
        const expected = readFileSync(join(folder, `${name}.expected.txt`), 'utf8');
        t.is(await resultOf(textbook, sc, join(folder, `${name}.txt`), d, s), expected, name);
      }
    });
  }
}
