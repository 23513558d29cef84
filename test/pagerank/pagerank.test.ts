import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { kindling, linesOf, readOutput, root, tempFolder } from '../support/command.ts';

/** The surfer's chain, one page and one link at a time. */
function model(text: string, iterations: number, damping: number) {
  const links = [...new Set(linesOf(text))].map((line) => line.split(' '));
  const pages = [...new Set(links.flat())];
  let ranks = new Map(pages.map((page) => [page, 1 / pages.length]));
  for (let round = 0; round < iterations; round++) {
    const next = new Map(pages.map((page) => [page, (1 - damping) / pages.length]));
    for (const [page, rank] of ranks) {
      const linked = links.filter(([from]) => from === page).map(([, to]) => to);
      const targets = linked.length > 0 ? linked : pages;
      for (const to of targets) next.set(to, next.get(to)! + (damping * rank) / targets.length);
    }
    ranks = next;
  }
  return [...ranks]
    .map(([page, rank]) => [page, Number(rank.toPrecision(6))] as const)
    .sort(([a, x], [b, y]) => y - x || (a < b ? -1 : 1))
    .map(([page, rank]) => `${page}\t${rank}`);
}

async function pagerank(text: string, flags: string[] = [], engineFlags: string[] = []) {
  const cwd = tempFolder({ 'links.txt': text });
  const outcome = await kindling(['run', ...engineFlags, 'pagerank', 'links.txt', 'out', ...flags], { cwd });
  return { ...outcome, lines: outcome.status === 0 ? linesOf(readOutput(join(cwd, 'out'))) : undefined };
}

const sample = readFileSync(join(root, 'jobs/samples/links.txt'), 'utf8');

test('ranks the sample as the model does', async (t) => {
  t.deepEqual((await pagerank(sample)).lines, model(sample, 20, 0.85));
});

test('ranks a random graph with loops, repeated links and dead ends, on another shape', async (t) => {
  const links = fc.sample(fc.tuple(fc.nat(30), fc.nat(40)), { seed: 7, numRuns: 150 });
  const text = [...links, ...links.slice(0, 9), [3, 3]].map(([from, to]) => `p${from} p${to}\n`).join('');
  const { lines } = await pagerank(
    text,
    ['-n', '7', '--damping', '0.6'],
    ['--master', 'local[3]', '--partitions', '5'],
  );
  t.deepEqual(lines, model(text, 7, 0.6));
});

test('gives the ranks that can be worked out by hand', async (t) => {
  // a = 1/4 + b/4 and a + b = 1.
  t.deepEqual((await pagerank('a b\n', ['--damping', '0.5'])).lines, ['b\t0.6', 'a\t0.4']);
  t.deepEqual((await pagerank('')).lines, []);
});

test('passes over comments, and over a header with a notice', async (t) => {
  const { lines, stderr } = await pagerank(`From\tTo\r\n# a comment\r\n${sample.replaceAll(' ', ' \t')}`, ['-n', '2']);
  t.deepEqual(lines, model(sample, 2, 0.85));
  t.regex(stderr, /From/);
});

test('a bad line stops it, unless it is told to go on', async (t) => {
  const text = 'a b\nb c d\nb a\n';
  const stopped = await pagerank(text);
  t.is(stopped.status, 1);
  t.regex(stopped.stderr, /links\.txt\D+2\b.*expected two words/s);
  const skipped = await pagerank(text, ['--skip-bad-lines', '-n', '3']);
  t.deepEqual(skipped.lines, ['a\t0.5', 'b\t0.5']);
  t.is(skipped.stderr.match(/\b1 bad line/g)?.length, 1);
});
