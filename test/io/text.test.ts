import { truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { chunksOf, LIMITS, listFiles, readBytes, readChunks, type InputError } from '@kindling/io';
import { chunksIn, fileWith, latin1, linesIn, scratch, utf16be, utf16le } from './helpers.ts';

const encodings: Record<string, (text: string) => Buffer> = {
  utf8: (text) => Buffer.from(text),
  utf8WithMark: (text) => Buffer.from(`\ufeff${text}`),
  utf16le,
  utf16be,
  utf16leWithMark: (text) => utf16le(`\ufeff${text}`),
  utf16beWithMark: (text) => utf16be(`\ufeff${text}`),
  gzip: (text) => gzipSync(text),
  gzipOfUtf16: (text) => gzipSync(utf16le(`\ufeff${text}`)),
};

// U+0A0D and U+0D0A hold the bytes of CR and LF in UTF-16.
const pieces = ['a', 'word ', '\t', 'é', 'e\u0301', '東', '😀', '\u1112\u1161', '\u212b', '\u0a0d', '\u0d0a', '\u2028'];
const lineEnds = ['\n', '\r\n', '\r'];
const texts = fc
  .array(fc.constantFrom(...pieces, ...lineEnds), { maxLength: 40, size: 'max' })
  .map((parts) => `id 1${parts.join('')}`);
const size = fc.oneof(fc.constant(1), fc.integer({ min: 2, max: 60 }));

function modelLines(text: string) {
  const lines = text.normalize().split(/\r\n?|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}

for (const [name, encode] of Object.entries(encodings)) {
  test(`${name}: lines and their numbers are the same at every split and chunk size`, (t) => {
    const property = fc.property(texts, size, size, fc.nat(8), (text, maxBytes, chunkBytes, askFrom) => {
      const lines: string[] = [];
      for (const chunk of chunksIn(fileWith(encode(text)), { maxBytes, chunkBytes })) {
        t.is(chunk.startsFile, lines.length === 0);
        let offset = 0;
        for (const line of chunk.lines()) {
          lines.push(line);
          t.is(chunk.lineAt(offset), line);
          if (lines.length > askFrom) t.is(chunk.lineNumberAt(offset), lines.length);
          offset += Buffer.byteLength(line) + 1;
        }
        t.is(offset, chunk.bytes.length);
      }
      t.deepEqual(lines, modelLines(text));

      const singleBytes = [...encode(text)].map((byte) => Uint8Array.of(byte));
      const streamed = Array.from(chunksOf(singleBytes, 'stream', { chunkBytes }), (chunk) => chunk.lines());
      t.deepEqual(streamed.flat(), lines);
    });
    fc.assert(property, { seed: 5, numRuns: 40 });
  });
}

test('the quick scan misses nothing that composes, in any script', (t) => {
  const lines: string[] = [];
  for (let codePoint = 0xa0; codePoint < 0x30000; codePoint++) {
    const character = String.fromCodePoint(codePoint);
    const apart = character.normalize('NFD');
    if (apart !== character)
      lines.push(character, apart, [...apart].slice(0, -1).join('').normalize() + [...apart].at(-1));
  }
  const read = linesIn(fileWith(lines.join('\n')));
  t.is(read.length, lines.length);
  t.deepEqual(
    lines.filter((line, index) => read[index] !== line.normalize()),
    [],
  );
});

test('an empty file has no lines, and joined files lose the marks between them', (t) => {
  t.deepEqual(linesIn(fileWith('')), []);
  t.deepEqual(linesIn(fileWith('\ufeffa\n\ufeffb\n')), ['a', 'b']);
});

test('Windows-1252 is read with a notice, at every split size', (t) => {
  const path = fileWith(latin1('plain\r\ncaf\xe9 \x805\r\n\x93gr\xf6\xdfe\x94'));
  for (const maxBytes of [1, 5, 100]) {
    const notices = new Set<string>();
    t.deepEqual(linesIn(path, { maxBytes, notice: (message) => notices.add(message) }), [
      'plain',
      'café €5',
      '“größe”',
    ]);
    t.deepEqual([...notices], [`${path} is not UTF-8, and was read as Windows-1252.`]);
  }
});

test('a mix of encodings is refused with both lines, at every split size', (t) => {
  const bytes = Buffer.concat([Buffer.from('a\nnaïve\nb\n'), latin1('caf\xe9\nc\n')]);
  const message = /line 4: the line is not valid UTF-8, and line 2 has UTF-8/;
  for (const maxBytes of [1, 4, 100]) {
    t.throws(() => linesIn(fileWith(bytes), { maxBytes }), { name: 'InputError', message });
    t.throws(() => [...chunksOf([bytes], 'stream', { chunkBytes: maxBytes })], { message });
    const skipped: InputError[] = [];
    t.deepEqual(linesIn(fileWith(bytes), { maxBytes, onBadLine: (error) => skipped.push(error) }), [
      'a',
      'naïve',
      'b',
      '',
      'c',
    ]);
    t.deepEqual(
      skipped.map((error) => error.lineNumber),
      [4],
    );
  }
});

const unreadable: [string, Buffer, RegExp][] = [
  ['UTF-8 cut inside a character', Buffer.from('café é').subarray(0, -1), /line 1: .* damaged/],
  [
    'another code page',
    latin1('1 \xcf\xf0\xe8\xe2\xe5\xf2 \xec\xee\xf1\xea\xe2\xe0'),
    /does not look like Windows-1252/,
  ],
  ['a byte that Windows-1252 lacks', latin1('a\nb\x8d c'), /line 2: .* not Windows-1252 either/],
  ['a zero byte', latin1('one\ntwo\0three\n'), /line 2: the line holds a zero byte.*\n {2}two\\x00three$/],
  ['binary junk', Buffer.from(Array.from({ length: 999 }, (_, i) => (i * 167) % 256)), /is binary data/],
  ['a workbook', latin1('PK\x03\x04\x14\0\0\0'), /zip archive or an Excel workbook/],
  ['xz', latin1('\xfd7zXZ\0..'), /not with gzip/],
  ['UTF-32', latin1('a\0\0\0b\0\0\0'), /UTF-32/],
  ['UTF-16 cut inside a character', utf16le('\ufeffabc').subarray(0, -1), /UTF-16, but is damaged or cut short/],
];
for (const [what, bytes, message] of unreadable) {
  test(`${what} is refused by name`, (t) => {
    const path = fileWith(bytes);
    const error = t.throws(() => linesIn(path), { message });
    t.like(error, { forUser: true });
    t.true(error.message.startsWith(path));
  });
}

test('gzip: members follow one another, and padding is ignored', (t) => {
  const path = fileWith(
    Buffer.concat([gzipSync('a\nb'), gzipSync('c\n'), Buffer.alloc(9), gzipSync('d'), Buffer.alloc(700)]),
  );
  t.deepEqual(linesIn(path), ['a', 'bc', 'd']);
});

test('gzip: a file cut at any byte, or with a wrong checksum, is refused', (t) => {
  const zipped = gzipSync('one\ntwo\nthree\n');
  for (let length = 2; length < zipped.length; length++) {
    t.throws(() => linesIn(fileWith(zipped.subarray(0, length))), {
      message: /in\.txt is a gzip file that is cut short/,
    });
  }
  zipped[zipped.length - 6] ^= 1;
  t.throws(() => linesIn(fileWith(zipped)), { message: /damaged gzip file \(incorrect data check\)/ });
});

test('gzip: chunks stay small however well the text was compressed', (t) => {
  const path = fileWith(gzipSync(Buffer.alloc(30e6, 'ab\n')));
  const lengths = Array.from(chunksIn(path), (chunk) => chunk.bytes.length);
  t.is(
    lengths.reduce((a, b) => a + b),
    30e6,
  );
  t.true(Math.max(...lengths) <= 2 ** 20);
});

test('readBytes unzips but does not decode', (t) => {
  const bytes = Buffer.from([0, 13, 10, 255, 254]);
  const [file] = listFiles(fileWith(gzipSync(bytes)), scratch);
  t.deepEqual(Buffer.concat(Array.from(readBytes(file), (piece) => Buffer.from(piece))), bytes);
});

test('a line may reach the limit, and one past it is refused by any split', (t) => {
  const path = fileWith(Buffer.concat([Buffer.from('a\n'), Buffer.alloc(LIMITS.lineBytes, 'x'), Buffer.from('\r\nb')]));
  t.deepEqual(
    linesIn(path, { maxBytes: Infinity }).map((line) => line.length),
    [1, LIMITS.lineBytes, 1],
  );

  writeFileSync(path, Buffer.concat([Buffer.from('a\n'), Buffer.alloc(LIMITS.lineBytes + 9000, 'x')]));
  const [file] = listFiles(path, scratch);
  const message = /line 2: the line is longer than the limit of 64 MB\n {2}x{200}…$/;
  for (const start of [0, 10]) t.throws(() => [...readChunks({ file, start, end: file.size })], { message });
});

test('a file that shrinks after it was listed is an error, not a short result', (t) => {
  const path = fileWith('one\ntwo\n');
  const [file] = listFiles(path, scratch);
  truncateSync(path, 4);
  t.throws(() => [...readChunks({ file, start: 0, end: file.size })], { message: /became shorter/ });
});

test('a file that has grown is read as it was listed, and one that was written anew is an error', (t) => {
  const path = fileWith('one\ntwo\n');
  const [file] = listFiles(path, scratch);
  const read = () => Array.from(readChunks({ file, start: 0, end: file.size }), (chunk) => chunk.text());
  writeFileSync(path, 'one\ntwo\nthree\n');
  t.deepEqual(read(), ['one\ntwo\n']);
  writeFileSync(path, 'eleven\ntwelve\n');
  t.throws(read, { message: /was written anew/ });
});
