// Inputs and outputs on HDFS follow the same rules as on a disk.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { BadLine } from 'kindling';
import { freePort, hadoopFs } from '../../packages/bench/src/cluster/index.ts';
import { readOutput, tempFolder } from '../support/command.ts';

const numbers = Array.from({ length: 30_000 }, (_, n) => (n === 25_000 ? 'oops' : n)).join('\r\n');
const FILES = {
  'in/numbers.txt': numbers,
  'in/packed.txt.gz': gzipSync('one\ntwo\n'),
  'in/latin.txt': Buffer.from('caf\xe9\n', 'latin1'),
  'in/wide.txt': Buffer.from('\ufeffé\nü\n', 'utf16le'),
  'in/empty.txt': '',
  'in/_hidden.txt': 'no\n',
  'table.csv': `Title\nname;note\n${'Ely;"two\nlines"\n'.repeat(500)}`,
  'mine/thesis.txt': 'precious\n',
};

export function hdfsTests(test, shared) {
  const check = (name, body) => test.serial(`hdfs: ${name}`, (t) => body(t, shared.sc, `${shared.cluster.hdfs}/files`));
  const namesIn = async (sc, glob) => (await sc.binaryFiles(glob).keys().collect()).map((url) => url.split('/').at(-1));

  check('text, gzip, encodings and tables read as they do from a disk', async (t, sc, home) => {
    const folder = tempFolder(FILES);
    await hadoopFs(shared.cluster, '-put', folder, home);
    for (const path of ['in', 'in/*.txt']) {
      t.deepEqual(
        await sc.textFile(`${home}/${path}`, 5).collect(),
        await shared.local.textFile(join(folder, path)).collect(),
      );
    }
    const rows = await sc.csvFile(`${home}/table.csv`, { partitions: 3 }).collect();
    t.deepEqual(rows, Array(500).fill({ name: 'Ely', note: 'two\nlines' }));
    t.deepEqual((await sc.csvHeader(`${home}/table.csv`)).header, ['name', 'note']);
  });

  check('a bad line has its number in the whole file', async (t, sc, home) => {
    const parse = (line) => {
      if (line === 'oops') throw new BadLine('expected a number');
      return Number(line);
    };
    await t.throwsAsync(sc.parseLines(`${home}/in/numbers.txt`, parse, { partitions: 4 }).count(), {
      message: `${home}/in/numbers.txt, line 25001: expected a number\n  oops`,
    });
  });

  check('an output appears whole or not at all, and replaces only an earlier result', async (t, sc, home) => {
    const out = `${home}/new/out`;
    const failing = sc.range(0, 4).map((n) => (n === 3 ? JSON.parse('{') : n));
    await t.throwsAsync(failing.saveAsTextFile(out), { name: 'TaskError' });
    await t.throwsAsync(sc.textFile(`${home}/new`).count(), { message: /no such file or folder/ });

    await sc.range(0, 3, 1, 3).saveAsTextFile(out);
    await t.throwsAsync(failing.saveAsTextFile(out), { name: 'TaskError' });
    t.deepEqual(await sc.textFile(out).collect(), ['0', '1', '2']);

    await sc.range(5, 9, 1, 4).saveAsTextFile(`${out}/`, { oneFile: true });
    t.deepEqual(await sc.wholeTextFiles(out).collect(), [[`${out}/part-00000`, '5\n6\n7\n8\n']]);
    t.deepEqual(await namesIn(sc, `${out}/_*`), ['_SUCCESS']);
    for (const folder of [home, `${home}/new`]) {
      await t.throwsAsync(namesIn(sc, `${folder}/.*`), { message: /No file matches/ }, 'nothing is left beside it');
    }

    await t.throwsAsync(sc.textFile(out).saveAsTextFile(out), { message: /would replace the input/ });
    await t.throwsAsync(sc.range(0, 1).saveAsTextFile(`${home}/mine`), { message: /holds thesis\.txt/ });
    await t.throwsAsync(sc.range(0, 1).saveAsTextFile(`${home}/table.csv`), { message: /is not a folder/ });
    await t.throwsAsync(sc.range(0, 1).saveAsTextFile(shared.cluster.hdfs), { message: /name of a folder/ });
  });

  check('a commit that was cut short, as on an object store, is finished or undone by the next run', async (t, sc) => {
    const aside = (name) => `.kindling-commit-out/${name}`;
    const resultIn = (folder, text) => ({
      [`${folder}/_SUCCESS`]: '',
      [`${folder}/part-00000`]: text,
      [`${folder}/part-00001`]: text,
    });
    const cleared = { [aside('cleared')]: '' };
    const states = [
      // While the earlier result was set aside, while the new one was moved in, and while the earlier one was removed.
      [
        'old old ',
        { [aside('earlier/_SUCCESS')]: '', [aside('earlier/part-00000')]: 'old ', 'out/part-00001': 'old ' },
      ],
      [
        'old old ',
        { ...resultIn(aside('earlier'), 'old '), ...cleared, 'out/part-00000': 'new ', 'out/part-00002': 'new ' },
      ],
      ['new new ', { ...resultIn('out', 'new '), ...cleared, [aside('earlier/part-00001')]: 'old ' }],
    ];
    for (const [expected, files] of states) {
      const folder = tempFolder(files);
      const failing = sc.range(0, 1, 1, 1).map(() => JSON.parse('{'));
      await t.throwsAsync(failing.saveAsTextFile(`file://${folder}/out`), { name: 'TaskError' });
      t.deepEqual([readOutput(join(folder, 'out')), readdirSync(folder)], [expected, ['out']]);
    }
  });

  check('a checkpoint can be kept there', async (t, sc, home) => {
    sc.setCheckpointDir(`${home}/checkpoints/`);
    const dates = sc
      .range(0, 3)
      .map((n) => new Date(n))
      .checkpoint();
    const expected = [0, 1, 2].map((n) => new Date(n));
    t.deepEqual([await dates.collect(), await sc.objectFile(`${home}/checkpoints/*`).collect()], [expected, expected]);
  });

  check('what cannot be reached is named', async (t, sc, home) => {
    const count = (path) => sc.textFile(path).count();
    await t.throwsAsync(count(home), { message: /holds another folder/ });
    await t.throwsAsync(count(`hdfs://127.0.0.1:${await freePort()}/x`), { message: /its server does not answer/ });
    await t.throwsAsync(count('nosuchscheme:///x'), { message: /no such file system/ });
  });

  check("file:// goes by way of Spark's file systems too", async (t, sc) => {
    const folder = tempFolder({ 'in.txt': 'a\nb\n' });
    await sc.textFile(`file://${folder}/in.txt`).saveAsTextFile(`file://${folder}/out`);
    t.deepEqual(await shared.local.textFile(join(folder, 'out')).collect(), ['a', 'b']);
    await t.throwsAsync(sc.textFile(join(folder, 'out')).saveAsTextFile(`file://${folder}/out`), {
      message: /would replace the input/,
    });
  });
}
