import test from 'ava';
import { arg } from '../../packages/api/src/arg.ts';
import { helpFor } from '../../packages/cli/src/help.ts';
import { job } from '../../packages/api/src/job.ts';
import { parseCommandLine } from '../../packages/api/src/parse.ts';

const signature = {
  about: 'Find things.',
  args: { input: arg.input(), s: arg.number({ min: -1, max: 1, about: 'the least similarity' }), queries: arg.rest() },
  options: {
    limit: arg.integer({ min: 1, default: 10, short: 'l' }),
    format: arg.choice(['text', 'csv']),
    table: arg.custom((word) => word.split('='), { many: true, name: 'NAME=FILE' }),
    skipBadLines: arg.flag({ short: 's' }),
    header: arg.flag({ default: true }),
  },
};
const parse = (line: string) => parseCommandLine(signature, line.split(' '));
const defaults = {
  input: 'in',
  s: 1,
  queries: [],
  limit: 10,
  format: undefined,
  table: [],
  skipBadLines: false,
  header: true,
};

const readings = {
  'in 1': {},
  '- -.5': { input: '-', s: -0.5 },
  'in -0': { s: 0 },
  'in +1e-3 range -93.6,33.0,-93.3,33.2 -4': { s: 0.001, queries: ['range', '-93.6,33.0,-93.3,33.2', '-4'] },
  '--limit 3 in --format=csv 1 x --skip-bad-lines y': {
    limit: 3,
    format: 'csv',
    skipBadLines: true,
    queries: ['x', 'y'],
  },
  'in 1 -l 3': { limit: 3 },
  'in 1 -sl3 --no-header': { limit: 3, skipBadLines: true, header: false },
  'in 1 --table A=x --table=B=y --table -1': { table: [['A', 'x'], ['B', 'y'], ['-1']] },
  'in 1 -- --help -l': { queries: ['--help', '-l'] },
};
for (const [line, values] of Object.entries(readings)) {
  test(`reads ${line}`, (t) => t.deepEqual(parse(line), { ...defaults, ...values }));
}

const refusals = {
  in: 's is missing.',
  'in 1.5': "s: expected a number from -1 to 1, but got '1.5'",
  'in 0x1': /expected a number/,
  'in NaN': /expected a number/,
  'in ': /expected a number/,
  'in 0,5': /decimals with a point/,
  ' 1': 'INPUT: expected a path, but got an empty word',
  'in 1 -l 2.5': "--limit: expected a whole number of at least 1, but got '2.5'",
  'in 1 -l -3': /at least 1, but got '-3'/,
  'in 1 -l 9007199254740993': /whole number/,
  'in 1 --limit': '--limit needs a value.',
  'in 1 --format --skip-bad-lines': /--format needs a value/,
  'in 1 -l 1 --limit 2': '--limit is given twice.',
  'in 1 --format xml': "--format: expected one of text, csv, but got 'xml'",
  'in 1 --skip-bad-lines=no': '--skip-bad-lines takes no value.',
  'in 1 --limt 3': /^Unknown option --limt\. The options are --limit, /,
};
for (const [line, message] of Object.entries(refusals)) {
  test(`refuses '${line}'`, (t) => void t.throws(() => parse(line), { name: 'UsageError', message }));
}

test('optional and required go against the defaults when asked', (t) => {
  const odd = { args: { a: arg.text({ optional: true }) }, options: { key: arg.text({ optional: false }) } };
  t.deepEqual(parseCommandLine(odd, ['--key', '']), { a: undefined, key: '' });
  t.throws(() => parseCommandLine(odd, ['x']), { message: '--key is missing.' });
  t.throws(() => parseCommandLine(odd, ['x', 'y', '--key=1']), { message: /'y' is left over/ });
});

test('help wins over missing arguments, and tells all that was declared', (t) => {
  t.is(parse('--help'), 'help');
  const help = helpFor('find', signature).replace(/\s+/g, ' ');
  for (const part of [
    'Usage: find [options] INPUT s [QUERIES...] Find things.',
    's the least similarity (a number from -1 to 1)',
    '-l, --limit N a whole number of at least 1; default: 10',
    '--table NAME=FILE may be repeated',
    '--no-header',
  ]) {
    t.true(help.includes(part), `${part} in ${help}`);
  }
});

test('a definition that no command line could fit is refused', (t) => {
  const run = () => {};
  t.throws(() => job({ args: { a: arg.rest(), b: arg.text() }, run }), { message: /'a' .* must come last/ });
  t.throws(() => job({ args: { a: arg.text({ default: '' }), b: arg.text() }, run }), { message: /after 'b'/ });
  t.throws(() => job({ args: { a: arg.flag() }, run }), { message: /belongs in options/ });
  t.throws(() => job({ args: { a: arg.text() }, options: { a: arg.text() }, run }), { message: /both/ });
  t.throws(() => job({ options: { a: arg.flag({ short: 'x' }), b: arg.flag({ short: 'x' }) }, run }), {
    message: /'x'/,
  });
});
