import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import textbook from '../../jobs/simjoin-textbook.ts';
import { resultOf } from '../simjoin/support.ts';
import { root } from '../support/command.ts';

const data = (name: string) => join(root, '../shared/data/simjoin', name);

for (const threads of [1, 2, 3]) {
  for (const partitions of [1, 2, 7]) {
    test.serial(`headlines and listings on ${threads} threads and ${partitions} partitions`, async (t) => {
      const sc = new Context({ master: `local[${threads}]`, partitions });
      t.teardown(() => sc.stop());
      t.is(
        await resultOf(textbook, sc, data('headlines.txt'), 12, 0.2),
        readFileSync(data('headlines.d12-s0.2.expected.txt'), 'utf8'),
      );
      const listings = await resultOf(textbook, sc, data('nyc-listings.txt'), 0.002, 0.6);
      t.is(
        createHash('sha256').update(listings).digest('hex'),
        '4eccef6b4b119e7fd9845e7f7e8e8a638dd760d68cd140bcdf2132300a9ff73e',
      );
    });
  }
}
