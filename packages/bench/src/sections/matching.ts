// The other ways into the similarity join, against simjoin on lines; and matching by TF-IDF, against scikit-learn.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { madeOnce, publicData, towns } from '../inputs.ts';
import { type Contender, kindling, race } from '../measure.ts';
import { checkAgreement, checkSameBytes, countLines } from '../outputs.ts';
import { root, workPath, yardstick } from '../places.ts';
import { pythonWith } from '../python.ts';
import { count, peak, ratio, rowsOf, type Section, table, time } from '../table.ts';

function townsAsCsv(): string {
  return madeOnce('towns.csv', (path) => {
    writeFileSync(path, `id,x,y,text\n${readFileSync(towns(), 'utf8').replace(/#\(|\)#/g, ',')}`);
  });
}

function onTowns(name: string, job: string, input: string): Contender & { output: string } {
  const output = workPath(`out-${name}`);
  return { ...kindling([job, input, output, 0.05, 0.6]), output };
}

function waysIn(rounds: number): string {
  const ways = {
    '`simjoin` on lines': onTowns('lines', 'simjoin', towns()),
    '`simjoin` on CSV': onTowns('csv', 'simjoin', townsAsCsv()),
    '`similarityJoin` on objects': onTowns(
      'objects',
      join(root, 'packages/bench/src/jobs/similar-objects.ts'),
      towns(),
    ),
  };
  const contenders = Object.values(ways);
  const results = race(contenders, rounds);
  for (const { output } of contenders.slice(1)) checkSameBytes(contenders[0].output, output);
  const rows = Object.keys(ways).map((name, i) => [
    name,
    time(results[i]),
    ratio(results[i], results[0]),
    peak(results[i]),
  ]);
  return table(['On towns', 'Time', '÷ lines', 'Peak'], rows);
}

function againstTopN(rounds: number): string {
  const rows = rowsOf([{ s: 0.7, best: 3 }], ({ s, best }) => {
    const input = publicData('simjoin/nyc-listings.csv');
    const output = workPath('out-best');
    const flags = ['--text', 'name', '--tokens', 'trigrams', '--measure', 'tfidf', '--best', best];
    const peer = {
      command: [
        ...pythonWith('scikit-learn', 'sparse_dot_topn'),
        yardstick('topn.py'),
        input,
        'name',
        `${s}`,
        `${best}`,
      ],
    };
    const [ours, theirs] = race([kindling(['setjoin', input, output, s, ...flags], output), peer], rounds);
    const pairs = countLines(output);
    checkAgreement("topn.py's number of pairs", Number(theirs.stdout) === pairs);
    return [`New York titles, s = ${s}, best ${best}`, count(pairs), time(ours), time(theirs), ratio(theirs, ours)];
  });
  return table(['Trigrams and TF-IDF', 'Pairs', 'Kindling', 'sparse_dot_topn', 'sparse_dot_topn ÷ Kindling'], rows);
}

export const matchingSection: Section = (rounds) => `${waysIn(rounds)}\n\n${againstTopN(rounds)}`;
