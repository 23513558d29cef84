import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { kindling, root, tempFolder } from '../support/command.ts';

for (const [city, ...args] of [
  ['seattle', '241032', '2016-12-29', '20', '10', '10'],
  ['boston', '3781', '2024-12-29', '50', '5', '10'],
]) {
  test(`${city}: ${args.join(' ')}`, async (t) => {
    const [data, out] = [join(root, '../shared/data/airbnb', city), tempFolder()];
    const { status, stderr } = await kindling(['run', 'alternatives', ...args, '--data', data, '--out', out]);
    t.is(status, 0, stderr);
    const expected = readFileSync(join(data, `alternatives-${args[0]}.expected.tsv`), 'utf8');
    t.is(readFileSync(join(out, 'alternatives.tsv'), 'utf8'), expected);
  });
}
