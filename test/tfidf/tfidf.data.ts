import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { kindling, root, tempFolder } from '../support/command.ts';

const seattle = join(root, '../shared/data/airbnb/seattle');

for (const [flag, name, expected] of [
  ['-l', '241032', 'tfidf-listing-241032.expected.tsv'],
  ['-n', 'Fremont', 'tfidf-Fremont.expected.tsv'],
]) {
  test(`Seattle, ${flag} ${name}`, async (t) => {
    const out = tempFolder();
    const { status, stderr } = await kindling(['run', 'tfidf', seattle, flag, name, '--out', out]);
    t.deepEqual([status, stderr], [0, '']);
    t.is(readFileSync(join(out, 'tf_idf_results.tsv'), 'utf8'), readFileSync(join(seattle, expected), 'utf8'));
  });
}
