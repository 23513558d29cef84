import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { errorForUser, UsageError } from '@kindling/api/command-line';
import { printable } from './printable.ts';

// It has no annotations, so that it is JavaScript as well as TypeScript.
const TEMPLATE = `import { arg, job } from 'kindling';

export default job({
  about: 'Print the commonest words of a text.',
  args: { input: arg.input({ optional: true, about: 'a text file; without one, a line of verse' }) },
  options: { top: arg.integer({ min: 1, default: 5, about: 'how many words to print' }) },
  async run(sc, { input, top }) {
    const lines = input ? sc.textFile(input) : sc.parallelize(['to be or not to be', 'that is the question']);
    const commonest = await lines
      .flatMap((line) => line.match(/\\S+/g) ?? [])
      .map((word) => [word, 1])
      .reduceByKey((a, b) => a + b)
      .sortBy(([word, count]) => [-count, word])
      .take(top);
    for (const [word, count] of commonest) console.log(\`\${word}\\t\${count}\`);
  },
});
`;

/** `kindling new`. */
export function newJob(name: string): number {
  if (/[/\\]$/.test(name)) throw new UsageError(`${name} is a folder. Name the job too, as in ${name}my-job.`);
  const file = ['.ts', '.js', '.mjs', '.mts'].includes(extname(name)) ? name : `${name}.ts`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, TEMPLATE, { flag: 'wx' });
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    const exists = code === 'EEXIST' && syscall === 'open';
    throw errorForUser(exists ? `${file} exists already, and is left as it is.` : `Cannot write ${file}: ${message}`);
  }
  console.log(printable(`Wrote ${file}. Run it with: kindling run ${asShellWord(file)}`));
  return 0;
}

function asShellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  // Single quotes mean nothing to cmd.exe, and no Windows path holds a double one.
  if (process.platform === 'win32') return /^[\w./\\:-]+$/.test(word) ? word : `"${word}"`;
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
