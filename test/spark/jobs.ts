// Every shipped job gives on Spark what it gives on threads, and the joins give the published answers.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { runJob } from 'kindling';
import { hadoopFs } from '../../packages/bench/src/cluster/index.ts';
import { readOutput, root, tempFolder } from '../support/command.ts';

const sample = (name) => join(root, 'jobs/samples', name);
const [wells, fields] = [sample('wells.csv'), sample('fields.csv')];

/** Each job's arguments, given where its output goes. */
const ON_SAMPLE = {
  alternatives: (out) => [ALTERNATIVES, '--data', sample('listings'), '--out', out].flat(),
  bandjoin: (out) => [sample('readings.csv'), 'millimetres', '0.001', '--pairs', out],
  kmeans: () => [sample('points.txt'), '2'],
  pagerank: (out) => [sample('links.txt'), out, '--iterations', '5'],
  'record-join': (out) => [sample('places.txt'), STAGES.pairs, out],
  'rid-pairs': (out) => [sample('places.txt'), STAGES.order, out, '2', '0.5'],
  setjoin: (out) => [sample('baskets.txt'), out, '0.5'],
  simjoin: (out) => [sample('places.txt'), out, '2', '0.5'],
  'simjoin-textbook': (out) => [sample('places.txt'), out, '2', '0.5'],
  spatial: (out) => [out, 'rangejoinquery', wells, fields, 'distancequery', wells, '2,2', '2', '--rows'],
  'spatial-sql': () => [
    'select * from fields, wells where ST_Contains(fields._c0, wells._c0)',
    ...['--table', `fields=${fields}`, '--table', `wells=${wells}`],
  ],
  tfidf: (out) => [sample('listings'), '-l', ALTERNATIVES[0], '--out', out],
  'token-ordering': (out) => [sample('places.txt'), out],
  tweetjoin: (out) => [sample('tweets.txt'), out, '0.3', '--vectors', sample('vectors.txt')],
  wordcount: (out) => [sample('fire.txt'), out],
};
const MORE_ON_SAMPLES = {
  'setjoin --groups --unmatched': (out) => [
    ...[sample('customers.csv'), out, '0.5', '--tokens', 'trigrams'],
    ...['--groups', `${out}-groups`, '--unmatched', `${out}-unmatched`],
  ],
  'setjoin --with --measure --best --show': (out) => [
    ...[sample('customers.csv'), out, '0.4', '--text', 'name', '--with', sample('register.csv')],
    ...'--with-id ref --with-text business --tokens trigrams --measure tfidf --best 1 --format csv --show name'.split(
      ' ',
    ),
  ],
};
/** What the earlier stages of the textbook join leave for the later ones. */
const STAGES = { order: join(tempFolder(), 'order'), pairs: join(tempFolder(), 'pairs') };
const ALTERNATIVES = ['101', '2025-07-04', '15', '1', '4'];

/** Runs a job, and gives what it printed. */
async function run(sc, name, argv) {
  const { default: definition } = await import(join(root, 'jobs', `${name}.ts`));
  const { write } = process.stdout;
  let printed = '';
  process.stdout.write = (text, ...rest) => ((printed += Buffer.from(text)), rest.at(-1)?.(), true);
  try {
    await runJob(definition, sc, argv);
  } finally {
    process.stdout.write = write;
  }
  return printed;
}

async function resultOf(sc, name, argsFor) {
  const folder = tempFolder();
  const printed = await run(sc, name, argsFor(join(folder, 'out')));
  const files = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  const written = files.sort().map((path) => [path, readFileSync(join(folder, path), 'utf8')]);
  return { printed: printed.replaceAll(folder, ''), written };
}

const data = (name) => join(root, '../shared/data', name);

function spatialQueries(home) {
  const [points, boxes] = [`${home}/arealm10000.csv`, `${home}/zcta10000.csv`];
  return [
    ...['rangequery', points, '-93.63173,33.0183,-93.359203,33.219456'],
    ...['rangejoinquery', points, boxes],
    ...['distancequery', points, '-88.331492,32.324142', '1'],
    ...['distancejoinquery', points, points, '0.1'],
  ];
}
const SPATIAL_ANSWERS = ['rangequery 4', 'rangejoinquery 7612', 'distancequery 302', 'distancejoinquery 123362'];

export function jobTests(test, shared) {
  test.serial('every shipped job has arguments here', async (t) => {
    const jobs = readdirSync(join(root, 'jobs')).flatMap((name) => /^(.*)\.ts$/.exec(name)?.[1] ?? []);
    t.deepEqual(jobs.sort(), Object.keys(ON_SAMPLE).sort());
    await run(shared.local, 'token-ordering', ON_SAMPLE['token-ordering'](STAGES.order));
    await run(shared.local, 'rid-pairs', ON_SAMPLE['rid-pairs'](STAGES.pairs));
  });

  for (const [title, argsFor] of Object.entries({ ...ON_SAMPLE, ...MORE_ON_SAMPLES })) {
    const [name] = title.split(' ');
    test.serial(`${title} gives its local result`, async (t) => {
      const expected = await resultOf(shared.local, name, argsFor);
      t.true(expected.printed !== '' || expected.written.some(([, text]) => text !== ''), 'the sample gives a result');
      t.deepEqual(await resultOf(shared.sc, name, argsFor), expected);
    });
  }

  // The public data sets are not part of the repository.
  const withData = existsSync(data('')) ? test.serial : test.serial.skip;

  withData('simjoin and the spatial queries give the published answers', async (t) => {
    const out = join(tempFolder(), 'out');
    await run(shared.sc, 'simjoin', [data('simjoin/headlines.txt'), out, '12', '0.2']);
    t.is(readOutput(out), readFileSync(data('simjoin/headlines.d12-s0.2.expected.txt'), 'utf8'));
    await run(shared.sc, 'simjoin', [data('simjoin/nyc-listings.txt'), out, '0.002', '0.6']);
    const digest = createHash('sha256').update(readOutput(out)).digest('hex');
    t.is(digest, '4eccef6b4b119e7fd9845e7f7e8e8a638dd760d68cd140bcdf2132300a9ff73e');
    t.is(await run(shared.sc, 'spatial', [out, ...spatialQueries(data('spatial'))]), `${SPATIAL_ANSWERS.join('\n')}\n`);
  });

  withData('they give the same from and to HDFS', async (t) => {
    const { sc, cluster } = shared;
    const inputs = ['simjoin/headlines.txt', 'spatial/arealm10000.csv', 'spatial/zcta10000.csv'].map(data);
    await hadoopFs(cluster, '-put', ...inputs, `${cluster.hdfs}/`);
    const out = `${cluster.hdfs}/answers`;
    await run(sc, 'simjoin', [`${cluster.hdfs}/headlines.txt`, `${out}/pairs`, '12', '0.2']);
    await run(sc, 'spatial', [`${out}/query`, ...spatialQueries(cluster.hdfs)]);

    // Fetched by Hadoop's own tool, not by the code under test.
    const fetched = join(tempFolder(), 'answers');
    await hadoopFs(cluster, '-get', out, fetched);
    t.is(readOutput(join(fetched, 'pairs')), readFileSync(data('simjoin/headlines.d12-s0.2.expected.txt'), 'utf8'));
    t.deepEqual(
      SPATIAL_ANSWERS.map((_, i) => readOutput(join(fetched, `query${i}`))),
      SPATIAL_ANSWERS.map((answer) => `${answer.replace(' ', '\n')}\n`),
    );
  });
}
