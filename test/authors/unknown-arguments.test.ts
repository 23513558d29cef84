import test from 'ava';
import { arg, Context, job } from 'kindling';
import { tempFolder } from '../support/command.ts';

async function noticesOf(use) {
  const sc = new Context({ master: 'inline' });
  const notices = [];
  sc.on((event) => event.type === 'notice' && notices.push(event.message));
  await use(sc, sc.parallelize([['a', 1]]));
  await sc.stop();
  return notices;
}

const cases = {
  'saveAsJsonFile has no option onefile, and ignores it. The nearest is oneFile.': (_, pairs) =>
    pairs.saveAsJsonFile(`${tempFolder()}/out`, { onefile: true }),
  'jsonFile has no option partition, and ignores it. The nearest is partitions.': (sc) =>
    sc.jsonFile('x', { partition: 2 }),
  'mapAsync ignores 4. It takes its options as an object: { concurrency }.': (_, pairs) => pairs.mapAsync(String, 4),
  "persist takes no arguments, and ignores 'DISK_ONLY'.": (_, pairs) => pairs.persist('DISK_ONLY'),
  'mapPartitions takes only (fn, preservesPartitioning), and ignores 3.': (_, pairs) =>
    pairs.mapPartitions((all) => all, true, 3),
  'map takes only (fn), and ignores true.': (sc, pairs) => sc.phase('inside', () => pairs.map(String, true)),
};

for (const [notice, use] of Object.entries(cases)) {
  test.serial(notice, async (t) => t.deepEqual(await noticesOf(use), [notice]));
}

test.serial('right calls get no notice', async (t) => {
  const use = async (sc, pairs) => {
    sc.textFile('x', 2);
    sc.range(0, 9, 3, 2);
    sc.accumulator(0, 'name');
    pairs.groupWith(pairs, pairs).map(String, undefined);
    await pairs.saveAsCsvFile(`${tempFolder()}/out`, { delimiter: ';', unset: undefined });
  };
  t.deepEqual(await noticesOf(use), []);
});

test.serial('a context, a job and its arguments name what they do not know', async (t) => {
  const { warn } = console;
  const warned = [];
  console.warn = (message) => warned.push(message);
  t.teardown(() => (console.warn = warn));
  await new Context({ master: 'inline', retry: 1 }).stop();
  job({ option: {}, args: { n: arg.integer({ defualt: 1 }) }, run() {} });
  t.deepEqual(
    warned.map((message) => /no option (\w+).*nearest is (\w+)/.exec(message).slice(1)),
    [
      ['retry', 'retries'],
      ['option', 'options'],
      ['defualt', 'default'],
    ],
  );
});
