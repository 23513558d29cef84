// Ten ordinary jobs against what a Node programmer would use in their place: a plain script on one thread, or DuckDB.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { links, madeOnce, towns } from '../inputs.ts';
import { type Contender, kindling, race } from '../measure.ts';
import { checkSameBytes, checkSameLines } from '../outputs.ts';
import { benchJob, Unavailable, workPath, yardstick } from '../places.ts';
import { ifAvailable, peak, ratio, rowsOf, type Section, table, time, times } from '../table.ts';
import { EVERYDAY_JOBS, sameRank } from './everyday.ts';

const OBJECT_JOBS = ['rollup', 'visits', 'enrich', 'latest', 'kmeans'];
const SORTED = ['sort', 'latest', 'kmeans'];

function orders(): string {
  return madeOnce('orders', (path) => execFileSync(process.execPath, [yardstick('make-orders.mjs'), path, '2000000']));
}

/** A Python that has DuckDB. */
function python(): string {
  const pythonIn = (folder: string): string => join(folder, 'bin/python');
  try {
    return pythonIn(
      madeOnce('duckdb-python', (path) => {
        execFileSync('python3', ['-m', 'venv', path]);
        execFileSync(pythonIn(path), ['-m', 'pip', 'install', '--quiet', 'duckdb']);
      }),
    );
  } catch (error) {
    throw new Unavailable(`DuckDB for Python could not be set up: ${(error as Error).message.split('\n')[0]}`);
  }
}

/** Kindling, the script and, for the everyday jobs, DuckDB. */
function contendersFor(name: string): Contender[] {
  const isEveryday = EVERYDAY_JOBS.includes(name);
  const args = isEveryday ? [name, towns(), links()] : [name, orders()];
  const peer = (folder: string, ...command: string[]): Contender => ({
    command: [...command, ...args, workPath(folder)],
    output: workPath(folder),
  });
  const [job, script] = isEveryday
    ? [benchJob('everyday.ts'), [yardstick('plain-node.mjs')]]
    : [yardstick('records-jobs.ts'), ['--max-old-space-size=8000', yardstick('records-node.mjs')]];
  const duckdb = isEveryday && ifAvailable(() => peer('out-duckdb-jobs', python(), yardstick('duckdb-jobs.py')));
  const ours = kindling([job, ...args, workPath('out')], workPath('out'));
  return [ours, peer('out-script', process.execPath, ...script), ...(duckdb ? [duckdb] : [])];
}

const geometricMean = (ratios: number[]): string =>
  times(Math.exp(ratios.reduce((sum, one) => sum + Math.log(one), 0) / ratios.length));

export const scriptsSection: Section = (rounds) => {
  const [overScript, underDuckdb]: number[][] = [[], []];
  const rows = rowsOf([...EVERYDAY_JOBS, ...OBJECT_JOBS], (name) => {
    const contenders = contendersFor(name);
    const [ours, script, duckdb] = race(contenders, rounds);
    for (const { output } of contenders.slice(1)) {
      if (SORTED.includes(name)) checkSameBytes(contenders[0].output!, output!);
      else checkSameLines(contenders[0].output!, output!, name === 'pagerank' ? sameRank : undefined);
    }
    overScript.push(script.seconds / ours.seconds);
    if (duckdb) underDuckdb.push(ours.seconds / duckdb.seconds);
    const againstDuckdb = duckdb ? [time(duckdb), ratio(ours, duckdb)] : ['', ''];
    return [name, time(ours), time(script), ratio(script, ours), ...againstDuckdb, peak(ours)];
  });
  const header = ['Job', 'Kindling', 'Script', 'Script ÷ Kindling', 'DuckDB', 'Kindling ÷ DuckDB', 'Peak, Kindling'];
  const ofDuckdb = underDuckdb.length > 0 ? `, and **${geometricMean(underDuckdb)}** the time of DuckDB` : '';
  return `${table(header, rows)}\n\nGeometric means: **${geometricMean(overScript)}** as fast as the script${ofDuckdb}.`;
};
