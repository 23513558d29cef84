// Jobs that the tests of both views run.
import { jobWith } from '../support/jobs.ts';

export const WORDCOUNT = ['wordcount', 'jobs/samples/fire.txt'];

export const FAILING = jobWith(`await sc.parallelize(['ann,3', 'bob,5', 'cy,0', 'dee'])
  .filter((line) => !line.endsWith(',0'))
  .map((line) => line.split(',')[1].trim())
  .collect();`);

/** Every text that a job can choose is this one. */
export const jobOfText = (text: string) =>
  jobWith(`const text = ${JSON.stringify(text)};
  sc.exhibit(text, () => [text]);
  sc.notice(text);
  const counter = sc.accumulator(0, text);
  const funnel = sc.funnel(text, [text]);
  await sc.phase(text, () => sc.parallelize([text, text]).setName(text).showAs((one) => [one]) // ${JSON.stringify(text)}
    .keyBy((one) => (counter.add(1), funnel.add(text), one)).groupByKey().count());`);

export const MILLION = jobWith(`await sc.range(0, 1e6)
  .map((n) => [n % 4 ? 'crowd' : 'key ' + (n % 5000), 1])
  .partitionBy(4)
  .count();`);
