import { existsSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { readRange, Scratch, SpillFile } from '@kindling/io';
import { folderWith } from './helpers.ts';
import { needing } from '../support/needs.ts';

needing('file modes')('a scratch folder is made only when used, is private, and goes with all it holds', (t) => {
  const scratch = new Scratch();
  t.false(existsSync(scratch.name));
  const file = new SpillFile(scratch.name);
  t.deepEqual([statSync(scratch.name).mode & 0o777, statSync(file.path).mode & 0o777], [0o700, 0o600]);
  file.close();
  scratch.remove();
  t.false(existsSync(scratch.name));
});

needing('symlinks')('a link in the place of a scratch folder is refused', (t) => {
  const link = join(folderWith(), 'scratch');
  symlinkSync(folderWith(), link);
  t.throws(() => new SpillFile(link), { message: /not this user's own/ });
});

test('a spill file returns what was appended, aligned, open or closed', (t) => {
  const file = new SpillFile(folderWith());
  file.append(Uint8Array.of(1, 2, 3));
  const { offset, length } = file.append(new Uint8Array(Float64Array.of(1.5, -2).buffer));
  t.deepEqual([offset, length, file.size], [3, 16, 19]);
  const whileOpen = file.read(offset, length);
  file.close();
  for (const bytes of [whileOpen, file.read(offset, length), readRange(file.path, offset, length)]) {
    t.deepEqual([...new Float64Array(bytes.buffer, bytes.byteOffset, 2)], [1.5, -2]);
  }
  t.throws(() => file.read(10, 10), { message: /ends before byte 20/ });
  file.remove();
  t.false(existsSync(file.path));
});
