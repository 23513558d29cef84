import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { beginOutput, checkOutput, PartWriter, writeFileWhole } from '@kindling/io';
import { needing } from '../support/needs.ts';
import { contentsOf, folderWith } from './helpers.ts';

function staged(path: string, parts: string[], suffix?: string) {
  const output = beginOutput(path, { inputs: [] });
  parts.forEach((text, partition) => {
    const writer = new PartWriter(output.staging, partition, { suffix });
    writer.write(text);
    writer.close();
  });
  return output;
}

test('a result appears only on commit, with its parents, and replaces an earlier one wholly', (t) => {
  const home = folderWith();
  const path = join(home, 'a/b/out');
  const first = staged(path, ['1', '2', '3']);
  t.false(existsSync(join(home, 'a')));
  first.commit();
  const second = staged(path, ['new'], '.csv');
  t.deepEqual(contentsOf(path), { _SUCCESS: '', 'part-00000': '1', 'part-00001': '2', 'part-00002': '3' });
  second.commit();
  second.abort();
  t.deepEqual(contentsOf(path), { _SUCCESS: '', 'part-00000.csv': 'new' });
  t.deepEqual([readdirSync(home), readdirSync(join(home, 'a/b'))], [['a'], ['out']]);
});

test('an aborted output leaves nothing, and spares the earlier result', (t) => {
  const home = folderWith({ 'out/_SUCCESS': '', 'out/part-00000': 'old' });
  staged(join(home, 'out'), ['new']).abort();
  staged(join(home, 'a/b/out'), ['new']).abort();
  t.deepEqual(readdirSync(home), ['out']);
  t.deepEqual(contentsOf(join(home, 'out')), { _SUCCESS: '', 'part-00000': 'old' });
});

test('oneFile joins the parts in order, and makes an empty part of none', (t) => {
  const path = join(folderWith(), 'out');
  const parts = Array.from({ length: 12 }, (_, index) => `${index}\n`.repeat(index === 5 ? 400_000 : index));
  staged(path, parts).commit({ oneFile: true });
  t.deepEqual(readdirSync(path), ['_SUCCESS', 'part-00000']);
  t.true(contentsOf(path)['part-00000'] === parts.join(''));
  staged(path, []).commit({ oneFile: true });
  t.deepEqual(contentsOf(path), { _SUCCESS: '', 'part-00000': '' });
});

test('parts may be in folders, which are joined each by itself and count as an earlier result', (t) => {
  const path = join(folderWith(), 'out');
  for (const oneFile of [false, true]) {
    const output = beginOutput(path);
    ['a', 'b', 'a'].forEach((folder, partition) => {
      const writer = new PartWriter(output.staging, partition, { folder, suffix: '.gz' });
      writer.write(String(partition));
      writer.close();
    });
    output.commit({ oneFile });
  }
  t.deepEqual(readdirSync(path), ['_SUCCESS', 'a', 'b']);
  t.deepEqual(
    ['a', 'b'].map((name) => contentsOf(join(path, name))),
    [{ 'part-00000.gz': '02' }, { 'part-00000.gz': '1' }],
  );
  t.throws(() => new PartWriter(path, 0, { folder: '../up' }), { instanceOf: TypeError });
  writeFileSync(join(path, 'b/_SUCCESS'), ''); // Now it is a result of its own.
  t.throws(() => checkOutput(path), { message: /holds b,/ });
});

test('only a closed attempt becomes a part', (t) => {
  const path = join(folderWith(), 'out');
  const output = beginOutput(path, { inputs: [] });
  const [abandoned, discarded, retried] = [0, 1, 0].map((partition) => new PartWriter(output.staging, partition));
  abandoned.write(Buffer.from('half'));
  discarded.write(Buffer.from('half'));
  discarded.discard();
  for (const piece of ['a', Buffer.from('b'), 'é']) retried.write(piece);
  retried.close();
  retried.discard();
  output.commit();
  t.deepEqual(contentsOf(path), { _SUCCESS: '', 'part-00000': 'abé' });
});

test('a folder that holds anything else is never replaced', (t) => {
  const result = { _SUCCESS: '', 'part-00000': '' };
  for (const name of ['notes.txt', '.env', 'part-00000.bak', 'part-00001/thesis.txt']) {
    const message = new RegExp(`holds ${name.split('/')[0]}, which is not part of an earlier result`);
    t.throws(() => beginOutput(folderWith({ ...result, [name]: 'mine' })), { name: 'OutputError', message });
  }
  t.throws(() => checkOutput(folderWith({ 'part-00000': 'mine' }), []), { message: /holds part-00000/ });
  t.notThrows(() =>
    checkOutput(folderWith({ ...result, '.DS_Store': '', 'desktop.ini': '', '.part-00000.crc': '' }), []),
  );
});

test('a file that arrives while the job runs is kept too', (t) => {
  const path = folderWith();
  const output = staged(path, ['new']);
  writeFileSync(join(path, 'notes.txt'), 'mine');
  t.throws(() => output.commit(), { message: /holds notes\.txt.*\nThe finished result is kept as / });
  t.deepEqual(contentsOf(`${path}-new`), { _SUCCESS: '', 'part-00000': 'new' });
  t.deepEqual(contentsOf(path), { 'notes.txt': 'mine' });
  t.false(existsSync(output.staging));
});

needing('symlinks')('the input is never replaced, however it is named', (t) => {
  const home = folderWith({ 'out/_SUCCESS': '', 'out/part-00000': '', 'out2/in.txt': '' });
  symlinkSync('out', join(home, 'link'));
  for (const input of ['out', 'out/part-00000', 'link/part-00000', 'o*/part-*', 'out2/../out/']) {
    for (const output of ['out', 'link']) {
      t.throws(() => checkOutput(`${home}/${output}`, [`${home}/${input}`]), { message: /would replace the input/ });
    }
  }
  t.notThrows(() => checkOutput(join(home, 'out'), [join(home, 'out2/in.txt'), '-', join(home, 'missing')]));
});

test('a file in the way is named', (t) => {
  const home = folderWith({ file: '' });
  t.throws(() => checkOutput(join(home, 'file'), []), { message: /exists and is not a folder/ });
  t.throws(() => checkOutput(join(home, 'file/a/out'), []), { message: /file is a file, not a folder/ });
});

needing('symlinks', 'file modes')('a link to a folder stays a link, and the folder keeps its permissions', (t) => {
  const [home, real] = [folderWith(), folderWith()];
  symlinkSync(real, join(home, 'out'));
  staged(join(home, 'out'), ['new']).commit();
  t.deepEqual(contentsOf(real), { _SUCCESS: '', 'part-00000': 'new' });
  t.is(statSync(real).mode & 0o777, 0o700);
});

test('writeFileWhole makes parents, replaces, and refuses a folder', (t) => {
  const home = folderWith();
  for (const text of ['first', 'second']) writeFileWhole(join(home, 'a/map.html'), text);
  t.is(readFileSync(join(home, 'a/map.html'), 'utf8'), 'second');
  t.deepEqual([readdirSync(home), readdirSync(join(home, 'a'))], [['a'], ['map.html']]);
  t.throws(() => writeFileWhole(join(home, 'a'), ''), { name: 'OutputError', message: /it is a folder/ });
});
