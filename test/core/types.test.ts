import { join } from 'node:path';
import test from 'ava';
import { root, start } from '../support/command.ts';

test('types follow the data', async (t) => {
  const options =
    '--ignoreConfig --noEmit --strict --noUncheckedIndexedAccess --skipLibCheck --target es2023 --module nodenext --types node'.split(
      ' ',
    );
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const { status, stdout } = await start(
    process.execPath,
    [
      tsc,
      ...options,
      'test/core/fixtures/typed.ts',
      'test/core/fixtures/totals.ts',
      'test/authors/fixtures/classics.ts',
    ],
    {
      stdin: '',
    },
  ).outcome;
  t.deepEqual({ status, stdout }, { status: 0, stdout: '' });
});
