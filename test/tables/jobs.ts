// Runs any of the jobs that read tables, and gives its answer as text.
import { join } from 'node:path';
import type { Context } from 'kindling';
import bandjoin from '../../jobs/bandjoin.ts';
import pagerank from '../../jobs/pagerank.ts';
import setjoin from '../../jobs/setjoin.ts';
import simjoin from '../../jobs/simjoin.ts';
import spatialSql from '../../jobs/spatial-sql.ts';
import spatial from '../../jobs/spatial.ts';
import tweetjoin from '../../jobs/tweetjoin.ts';
import { printedBy } from '../spatial/in-process.ts';
import { readOutput, tempFolder } from '../support/command.ts';
import { withNotices } from './support.ts';

const JOBS = { simjoin, setjoin, tweetjoin, spatial, 'spatial-sql': spatialSql, bandjoin, pagerank };

/** The word `o` stands for a new output folder. Tests that call this must be serial. */
export function run([name, ...words]: string[], options = {}) {
  const output = join(tempFolder(), 'o');
  return withNotices(async (sc: Context) => {
    const printed = await printedBy(
      JOBS[name],
      sc,
      words.map((word) => (word === 'o' ? output : word)),
    );
    return printed || readOutput(output);
  }, options);
}
