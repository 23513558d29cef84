// The other jobs at two sizes, to see that time grows no faster than input and result do.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { generated, publicData, records } from '../inputs.ts';
import { type Contender, kindling, race } from '../measure.ts';
import { countLines } from '../outputs.ts';
import { workPath } from '../places.ts';
import { count, peak, ratio, rowsOf, type Section, table, time } from '../table.ts';

interface Case {
  name: string;
  /** Lines of input at the smaller size. */
  lines: number;
  /** The job's arguments. With no `output` among them, it prints its count last. */
  argsFor(lines: number, output: string): (string | number)[];
}

function retail(lines: number): string {
  const baskets = gunzipSync(readFileSync(publicData('setjoin/retail.txt.gz')))
    .toString()
    .split('\n');
  return generated(`retail-${lines}`, lines, (i) => baskets[i]);
}

const zipfWord = (random: () => number): string => `w${Math.floor(50_000 ** random())}`;

/** One text in five repeats the one before it, with a word added. */
function tweets(lines: number): string {
  let last = '';
  return generated(`tweets-${lines}`, lines, (i, random) => {
    last = i % 5 === 4 ? `${last} ${zipfWord(random)}` : Array.from({ length: 12 }, () => zipfWord(random)).join(' ');
    return `${i}\t${last}`;
  });
}

const values = (lines: number): string =>
  generated(`values-${lines}.csv`, lines + 1, (i, random) => (i === 0 ? 'id,value' : `${i},${random().toFixed(7)}`));

const points = (lines: number): string =>
  generated(
    `points-${lines}.csv`,
    lines,
    (_, random) => `${(random() * 100).toFixed(6)},${(random() * 100).toFixed(6)}`,
  );

const rectangles = (lines: number): string =>
  generated(`rectangles-${lines}.csv`, lines, (_, random) => {
    const [x, y] = [random() * 100, random() * 100];
    return [x, y, x + random() * 0.2, y + random() * 0.2].map((edge) => edge.toFixed(6)).join(',');
  });

const CASES: Case[] = [
  { name: 'setjoin on retail, s = 0.8', lines: 8816, argsFor: (n, output) => ['setjoin', retail(n), output, 0.8] },
  {
    name: 'simjoin-textbook, as on towns',
    lines: 10_000,
    argsFor: (n, output) => ['simjoin-textbook', records(n), output, 0.05, 0.6],
  },
  { name: 'tweetjoin, t = 0.7', lines: 30_000, argsFor: (n, output) => ['tweetjoin', tweets(n), output, 0.7] },
  { name: 'bandjoin, width 0.002', lines: 100_000, argsFor: (n) => ['bandjoin', values(n), 'value', 0.002] },
  {
    name: 'spatial, range join',
    lines: 200_000,
    argsFor: (n) => ['spatial', workPath('out-query'), 'rangejoinquery', points(n), rectangles(n / 10)],
  },
  {
    name: 'spatial, distance join',
    lines: 200_000,
    argsFor: (n) => ['spatial', workPath('out-query'), 'distancejoinquery', points(n), points(n), 0.05],
  },
];

export const growthSection: Section = (rounds) => {
  const rows = rowsOf(CASES, ({ name, lines, argsFor }) => {
    const contenders = [lines, 10 * lines].map((size): Contender => {
      const output = workPath(`out-${size}`);
      const args = argsFor(size, output);
      return kindling(args, args.includes(output) ? output : undefined);
    });
    const [small, large] = race(contenders, rounds);
    const pairs = [small, large].map(({ stdout }, i) => {
      const { output } = contenders[i];
      return count(output ? countLines(output) : Number(stdout.trim().split(' ').at(-1)));
    });
    return [
      name,
      `${count(lines)} → ${count(10 * lines)}`,
      pairs.join(' → '),
      `${time(small)} → ${time(large)}`,
      ratio(large, small),
      peak(large),
    ];
  });
  return table(['Job', 'Lines', 'Pairs', 'Time', 'Time grows', 'Peak'], rows);
};
