// Inputs that sit on the edges of the definition, with the answers of a brute-force join in Python.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linesOf } from '../support/command.ts';
import { onEveryShape } from './shapes.ts';
import { resultOf } from './support.ts';

const folder = join(import.meta.dirname, 'fixtures/cases');
const cases = linesOf(readFileSync(join(folder, 'cases.tsv'), 'utf8')).slice(1);

onEveryShape('every case', async (t, job, sc) => {
  for (const [name, d, s] of cases.map((line) => line.split('\t'))) {
    const expected = readFileSync(join(folder, `${name}.expected.txt`), 'utf8');
    t.is(await resultOf(job, sc, join(folder, `${name}.txt`), d, s), expected, name);
  }
});
