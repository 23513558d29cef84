import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { kindling, linesOf, readOutput, root, tempFolder } from '../support/command.ts';

function model(text: string) {
  const counts = new Map<string, number>();
  for (const word of text.split(/\s+/)) if (word) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].map(([word, count]) => `${word}\t${count}`).sort();
}

const texts = {
  'the sample': readFileSync(join(root, 'jobs/samples/fire.txt'), 'utf8'),
  'odd spaces and words': '  a\t\tb  \r\n\r\n__proto__ constructor __proto__ 1 01 A a\n \n😀 a',
  'an empty file': '',
};

for (const [name, text] of Object.entries(texts)) {
  test(`counts ${name} as a Map does`, async (t) => {
    const cwd = tempFolder({ 'in.txt': text });
    const { status, stderr } = await kindling(['run', '--partitions', '3', 'wordcount', 'in.txt', 'out'], { cwd });
    t.deepEqual([status, stderr], [0, '']);
    t.deepEqual(linesOf(readOutput(join(cwd, 'out'))).sort(), model(text));
  });
}

test('reads standard input', async (t) => {
  const cwd = tempFolder();
  await kindling(['run', 'wordcount', '-', 'out'], { cwd, stdin: 'to be or not to be' });
  t.deepEqual(linesOf(readOutput(join(cwd, 'out'))).sort(), ['be\t2', 'not\t1', 'or\t1', 'to\t2']);
});
