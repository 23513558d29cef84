import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import simjoin from '../../jobs/simjoin.ts';
import { root } from '../support/command.ts';
import { onEveryShape } from './shapes.ts';
import { resultOf } from './support.ts';

const data = (name: string) => join(root, '../shared/data/simjoin', name);

onEveryShape('headlines and listings', async (t, job, sc) => {
  const headlines = await resultOf(job, sc, data('headlines.txt'), 12, 0.2);
  t.is(headlines, readFileSync(data('headlines.d12-s0.2.expected.txt'), 'utf8'));
  const listings = await resultOf(job, sc, data('nyc-listings.txt'), 0.002, 0.6);
  const hash = createHash('sha256').update(listings).digest('hex');
  t.is(hash, '4eccef6b4b119e7fd9845e7f7e8e8a638dd760d68cd140bcdf2132300a9ff73e');
});

test.serial('listings as CSV, in kilometres', async (t) => {
  const sc = new Context();
  t.teardown(() => sc.stop());
  const result = await resultOf(simjoin, sc, data('nyc-listings.csv'), 0.1, 0.8, '--km', '--text', 'name');
  t.is(result, readFileSync(data('nyc-listings.km0.1-s0.8.expected.txt'), 'utf8'));
});
