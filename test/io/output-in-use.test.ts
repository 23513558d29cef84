// Windows refuses to rename what another program has open. Its refusals are injected here, so this runs anywhere.
import fs, { readdirSync, readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { basename, join } from 'node:path';
import test from 'ava';
import { beginOutput, PartWriter, writeFileWhole } from '@kindling/io';
import { writingScratch } from '../../packages/io/src/disk/scratch.ts';
import { contentsOf, folderWith } from './helpers.ts';

const real = { platform: process.platform, renameSync: fs.renameSync, wait: Atomics.wait };
const EARLIER = { 'out/_SUCCESS': '', 'out/part-00000': 'old' };

function onWindows(t, isRefused: (from: string, to: string) => boolean) {
  Object.defineProperty(process, 'platform', { value: 'win32' });
  Atomics.wait = () => 'timed-out';
  fs.renameSync = (from: string, to: string) => {
    if (isRefused(from, to)) throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'rename' });
    real.renameSync(from, to);
  };
  syncBuiltinESMExports();
  t.teardown(() => {
    Object.defineProperty(process, 'platform', { value: real.platform });
    [fs.renameSync, Atomics.wait] = [real.renameSync, real.wait];
    syncBuiltinESMExports();
  });
}

function save(path: string, parts: string[]) {
  const output = beginOutput(path);
  try {
    parts.forEach((text, partition) => {
      const writer = new PartWriter(output.staging, partition);
      writer.write(text);
      writer.close();
    });
    output.commit();
  } finally {
    output.abort();
  }
}

const keptBy = ({ message }: Error) => /\nThe finished result is kept as (.*)$/.exec(message)![1];

test.serial('a file that is open for a moment delays each rename, and no more', (t) => {
  const home = folderWith(EARLIER);
  let renames = 0;
  onWindows(t, () => ++renames % 4 !== 0);
  save(join(home, 'out'), ['a', 'b']);
  t.deepEqual(contentsOf(join(home, 'out')), { _SUCCESS: '', 'part-00000': 'a', 'part-00001': 'b' });
  t.deepEqual(readdirSync(home), ['out']);
});

test.serial('when the earlier result stays open, both results are kept', (t) => {
  const home = folderWith({ ...EARLIER, 'map.html': 'old' });
  const out = join(home, 'out');
  onWindows(t, (from, to) => from === out || to === join(out, 'part-00000') || to === join(home, 'map.html'));
  for (const [name, parts] of Object.entries({ 'out-new': ['one'], 'out-new-2': ['two', 'parts'] })) {
    const error = t.throws(() => save(out, parts), { name: 'OutputError', message: /another program has it/ });
    t.is(keptBy(error), join(home, name));
    t.deepEqual(Object.values(contentsOf(keptBy(error))), ['', ...parts]);
  }
  t.is(readFileSync(keptBy(t.throws(() => writeFileWhole(join(home, 'map.html'), 'new'))), 'utf8'), 'new');
  t.deepEqual(readdirSync(home).sort(), ['map-new.html', 'map.html', 'out', 'out-new', 'out-new-2']);
  t.deepEqual(contentsOf(out), { _SUCCESS: '', 'part-00000': 'old' });
});

test.serial('when the new result stays open, it is kept where it is, and the earlier one is put back', (t) => {
  const home = folderWith(EARLIER);
  onWindows(t, (from) => basename(from) === 'draft');
  const kept = keptBy(t.throws(() => save(join(home, 'out'), ['a', 'b'])));
  t.deepEqual(contentsOf(kept), { _SUCCESS: '', 'part-00000': 'a', 'part-00001': 'b' });
  t.deepEqual(contentsOf(join(home, 'out')), { _SUCCESS: '', 'part-00000': 'old' });
});

test.serial('a full scratch disk names the variable that Windows reads', (t) => {
  onWindows(t, () => false);
  const fill = () => {
    throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC', syscall: 'write' });
  };
  t.throws(() => writingScratch('scratch', fill), { message: /set TEMP to another folder/ });
});
