// The spatial joins against scipy's k-d tree and a grid join in DuckDB, and connected components on a long chain.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { generated, madeOnce } from '../inputs.ts';
import { type Contender, kindling, race, runOnce } from '../measure.ts';
import { checkAgreement } from '../outputs.ts';
import { benchJob, workPath, yardstick } from '../places.ts';
import { pythonWith } from '../python.ts';
import { count, peak, ratio, rowsOf, type Section, table, time } from '../table.ts';

const BUDGET = ['--memory', '256m'];
const CHAIN = 1_000_000;
const TOWNS = 30;

/** Two files of two million points, `a` and `b`, and one of 200,000 small `boxes`, all evenly spread. */
function even(name: string, seed: number): string {
  const folder = madeOnce(`points-${seed}`, (path) =>
    execFileSync(process.execPath, [yardstick('make-points.mjs'), path, String(seed)]),
  );
  return join(folder, `${name}.csv`);
}

/** Half as many, of which four in five lie in towns. A town's share falls with its rank, and it thins towards its edge. */
function skewed(name: 'a' | 'b' | 'boxes'): string {
  return generated(`points-skewed-${name}.csv`, name === 'boxes' ? 100_000 : 1_000_000, (i, random) => {
    if (i === 0 && name === 'b') random();
    const town = Math.floor(TOWNS ** random());
    const [isRural, radius, angle] = [random() < 0.2, -Math.log(random()) / 2, random() * 2 * Math.PI];
    const x = isRural ? random() * 100 : ((town * 61.8) % 100) + radius * Math.cos(angle);
    const y = isRural ? random() * 100 : ((town * 41.4) % 100) + radius * Math.sin(angle);
    const numbers = name === 'boxes' ? [x, y, x + random() * 0.05, y + random() * 0.05] : [x, y];
    return numbers.map((value) => value.toFixed(6)).join();
  });
}

const QUERIES: Record<string, () => string[]> = {
  'Range join': () => ['rangejoinquery', even('a', 1), even('boxes', 1)],
  'Distance join, 0.05': () => ['distancejoinquery', even('a', 1), even('b', 1), '0.05'],
  'Range join, another seed': () => ['rangejoinquery', even('a', 2), even('boxes', 2)],
  'Distance join, another seed, 0.2': () => ['distancejoinquery', even('a', 2), even('b', 2), '0.2'],
  'Range join, skewed': () => ['rangejoinquery', skewed('a'), skewed('boxes')],
  'Distance join, skewed, 0.01': () => ['distancejoinquery', skewed('a'), skewed('b'), '0.01'],
};

export const spatialSection: Section = (rounds) => {
  const joins = rowsOf(Object.entries(QUERIES), ([name, words]) => {
    const query = words();
    const ours = (...flags: string[]): Contender =>
      kindling([...flags, 'spatial', workPath('out'), ...query], workPath('out0'));
    const python = [...pythonWith('scipy', 'polars', 'duckdb'), yardstick('spatial-peers.py')];
    const peers = ['grid', 'scipy'].map((tool): Contender => ({ command: [...python, tool, ...query] }));

    // A peer that takes twice as long as the other at its first run does not run again.
    const first = peers.map((peer) => runOnce(peer));
    const fastest = Math.min(...first.map(({ seconds }) => seconds));
    const close = peers.filter((_, i) => first[i].seconds < 2 * fastest);
    const [result, ...raced] = race([ours(), ...close], rounds);
    const [duckdb, scipy] = peers.map((peer, i) => raced[close.indexOf(peer)] ?? first[i]);
    const tight = runOnce(ours(...BUDGET));
    checkAgreement(
      name,
      [duckdb, scipy, tight].every(({ stdout }) => stdout === result.stdout),
    );

    const against = ratio(result, duckdb.seconds < scipy.seconds ? duckdb : scipy);
    const pairs = count(Number(result.stdout.split(' ')[1]));
    return [name, pairs, time(result), time(duckdb), time(scipy), `**${against}**`, `${time(tight)}, ${peak(tight)}`];
  });

  const chain = runOnce(kindling([...BUDGET, benchJob('long-chain.ts'), CHAIN]));
  checkAgreement('the components of a chain', chain.stdout === `0,${CHAIN + 1}\n`);
  return (
    table(['`spatial`', 'Pairs', 'Kindling', 'DuckDB', 'scipy', 'Against the faster', 'With `--memory 256m`'], joins) +
    `\n\n\`connectedComponents\` on a chain of ${count(CHAIN)} edges takes **${time(chain)}** and ${peak(chain)}, with \`--memory 256m\`.`
  );
};
