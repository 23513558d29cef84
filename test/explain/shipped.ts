// Every shipped job on its sample, and a way to run one in this process under a view's recorder.
import { join } from 'node:path';
import { runJob } from 'kindling';
import { Recorder } from '../../dist/explain.cjs';
import { RunTracer } from '../../dist/trace.cjs';
import { root, tempFolder } from '../support/command.ts';

const handedOn = tempFolder({
  order: 'a\t2\nb\t2\nc\t2\nd\t3\ne\t4\nf\t5\n',
  pairs: '0\t2\t1.5\t0.75\n2\t3\t1\t0.5\n',
});

export const COMMANDS = [
  'wordcount @fire.txt OUT',
  'pagerank @links.txt OUT --iterations 3',
  'kmeans @points.txt 2',
  'simjoin @places.txt OUT 2 0.5',
  'simjoin @places.txt OUT 2 0.3 --measure tfidf --best 1 --groups OUT --unmatched OUT',
  'simjoin @places.txt OUT 2 0.5 --with @places.txt --records',
  'simjoin @cafes.csv OUT 0.1 0.6 --km --format csv',
  'simjoin-textbook @places.txt OUT 2 0.5',
  'token-ordering @places.txt OUT',
  'rid-pairs @places.txt %order OUT 2 0.5',
  'record-join @places.txt %pairs OUT',
  'setjoin @baskets.txt OUT 0.6',
  'tweetjoin @tweets.txt OUT 0.4',
  'tweetjoin @tweets.txt OUT 0.6 --vectors @vectors.txt',
  'spatial OUT rangequery @wells.csv 0,0,3,3 rangejoinquery @wells.csv @fields.csv',
  'spatial OUT distancequery @wells.csv 2,2 1.5 distancejoinquery @wells.csv @wells.csv 1.5 --rows',
  'spatial-sql --table p=@wells.csv --table r=@fields.csv select_*_from_r,p_where_ST_Contains(r._c0,p._c0)',
  'bandjoin @readings.csv millimetres 0.001 --pairs OUT',
  'tfidf @listings -n Harbour --out OUT',
  'alternatives 101 2025-07-04 15 1 4 --data @listings --out OUT',
];

/** `@` stands for the folder of samples, and `OUT` for a new folder. It gives the job, its values and its result. */
export async function runCommand(sc, command: string) {
  const [name, ...argv] = command.split(' ').map((word) =>
    word
      .replace(/^select.*/, (query) => query.replace(/(?<!ST|\.)_/g, ' '))
      .replace('@', () => join(root, 'jobs/samples/'))
      .replace(/^%(.*)/, (_, file) => join(handedOn, file))
      .replace(/^OUT$/, () => join(tempFolder(), 'out')),
  );
  const { default: job } = await import(`../../jobs/${name}.ts`);
  let values;
  const { log } = console;
  console.log = () => {};
  const noting = { ...job, run: (sc, given) => job.run(sc, (values = given)) };
  const result = await runJob(noting, sc, argv).finally(() => (console.log = log));
  return { job, values, result };
}

/** The `Run` that the views draw, and what `action` gave. */
export async function record(sc, action) {
  const recorder = new Recorder({ title: 'test' });
  const stop = sc.on(recorder.hear);
  sc.driver.startTracing(new RunTracer());
  const given = await action().finally(() => {
    stop();
    sc.driver.startTracing(undefined);
  });
  const run = recorder.finish();
  return { run, given, stages: run.entries.filter(({ type }) => type === 'stage') };
}
