import { gzipSync } from 'node:zlib';
import test from 'ava';
import { BadLine, chunksOf, LIMITS, parseDecimal, parseLines, type InputError } from '@kindling/io';
import { chunksIn, fileWith, utf16le } from './helpers.ts';

function parseNumber(line: string) {
  if (Number.isNaN(parseDecimal(line))) throw new BadLine('expected a number');
  return parseDecimal(line);
}
const isHeader = (line: string) => !/\d/.test(line);

function numbersIn(path: string, options: Parameters<typeof chunksIn>[1] = {}) {
  return Array.from(chunksIn(path, options), (chunk) => parseLines(chunk, parseNumber, isHeader)).flat();
}

test('titles and headers are skipped, each with one notice, at every split and chunk size', (t) => {
  const text = '\r\nMy données\r\n\r\nvalue\r\n1\r\n  \r\n2\r\n';
  for (const content of [text, utf16le(text), gzipSync(text)]) {
    const path = fileWith(content);
    for (const [maxBytes, chunkBytes] of [
      [1, 1],
      [5, 100],
      [100, 1],
      [17, 3],
      [100, 100],
    ]) {
      const notices: string[] = [];
      t.deepEqual(numbersIn(path, { maxBytes, chunkBytes, notice: (message) => notices.push(message) }), [1, 2]);
      t.deepEqual(notices, [
        `${path}, line 2: skipped as a header: My données`,
        `${path}, line 4: skipped as a header: value`,
      ]);
    }
  }
});

test('a stream has a header only where it starts a file', (t) => {
  const read = (startsFile: boolean) =>
    Array.from(chunksOf([Buffer.from('value\n1\n')], 'remote', { startsFile }), (chunk) =>
      parseLines(chunk, parseNumber, isHeader),
    );
  t.deepEqual(read(true), [[1]]);
  t.throws(() => read(false), { message: 'remote, line 1: expected a number\n  value' });
});

test('a header below a record is a bad line, and so is a file of nothing but headers', (t) => {
  for (const maxBytes of [1, 100]) {
    const path = fileWith('value\n1\nvalue\n2\n');
    const error = t.throws(() => numbersIn(path, { maxBytes }), {
      message: `${path}, line 3: expected a number\n  value`,
    });
    t.like(error, { forUser: true, file: path, lineNumber: 3 });
    t.throws(() => numbersIn(fileWith('prose\n'.repeat(LIMITS.headerLines + 1)), { maxBytes }), { message: /line 1:/ });
  }
});

test('thousands of skipped lines all get their right numbers', (t) => {
  const numbers = Array.from({ length: 30_000 }, (_, index) => index + 1);
  const isBad = (number: number) => number > 5000 && number % 3 === 0;
  const path = fileWith(numbers.map((number) => (isBad(number) ? `é${number}` : number)).join('\r\n'));
  const skipped: InputError[] = [];
  const read = numbersIn(path, { maxBytes: 70_000, chunkBytes: 5000, onBadLine: (error) => skipped.push(error) });
  t.is(read.join(), numbers.filter((number) => !isBad(number)).join());
  t.deepEqual(
    skipped.map((error) => error.message),
    numbers.filter(isBad).map((number) => `${path}, line ${number}: expected a number\n  é${number}`),
  );
});

test('a fault in the parser itself is not taken for a bad line', (t) => {
  const [chunk] = chunksIn(fileWith('1\n'), { onBadLine: () => t.fail() });
  t.throws(() => parseLines(chunk, (line) => JSON.parse(`${line}{`)), { instanceOf: SyntaxError });
});

test('a message shows terminal controls instead of obeying them', (t) => {
  t.throws(() => numbersIn(fileWith('1\x1b[2J\n')), { message: /1\\x1b\[2J$/ });
});
