import { chmodSync, existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { kindling, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { has, needing } from '../support/needs.ts';

const run = (cwd: string, file = 'job.ts', env = {}) =>
  kindling(['run', '--master', 'local[1]', file], { cwd, env: { XDG_CACHE_HOME: join(cwd, 'cache'), ...env } });

const printOnWorker = (expression: string) => `console.log(await sc.range(1, 2).map((n) => ${expression}).first());`;

function compiledFiles(cwd: string) {
  const names = readdirSync(join(cwd, 'cache'), { recursive: true }) as string[];
  return names.filter((name) => /\.[cm]js$/.test(name)).map((name) => join(cwd, 'cache', name));
}

test.serial(
  'a job is compiled once, and again when any source changes, even with the same size and time',
  async (t) => {
    const cwd = tempFolder({
      'job.ts': jobWith(printOnWorker('n * factor'), `import { factor } from './lib/factor.js';`),
      'lib/factor.ts': 'export const factor: number = 2;',
    });
    const helper = join(cwd, 'lib/factor.ts');
    utimesSync(helper, 1000, 1000);
    t.is((await run(cwd)).stdout, '2\n');
    const [compiled] = compiledFiles(cwd);
    const { ino } = statSync(compiled);
    if (has('file modes')) t.is(statSync(join(cwd, 'cache/kindling')).mode & 0o777, 0o700);

    t.is((await run(cwd)).stdout, '2\n');
    t.is(statSync(compiled).ino, ino);

    writeFileSync(compiled, 'damaged');
    t.is((await run(cwd)).stdout, '2\n');

    writeFileSync(helper, 'export const factor: number = 3;');
    utimesSync(helper, 1000, 1000);
    t.is((await run(cwd)).stdout, '3\n');
  },
);

needing('file modes').serial(
  'runs at the same time share a cache, which is made private and loses what is old',
  async (t) => {
    const cwd = tempFolder({
      'job.ts': jobWith('console.log(1);'),
      'cache/kindling/jobs/old/x': '',
      'cache/kindling/jobs/new/x': '',
    });
    utimesSync(join(cwd, 'cache/kindling/jobs/old'), 1000, 1000);
    chmodSync(join(cwd, 'cache/kindling'), 0o777);
    for (const outcome of await Promise.all([run(cwd), run(cwd), run(cwd)]))
      t.like(outcome, { stdout: '1\n', stderr: '' });
    t.deepEqual(
      ['old', 'new'].map((name) => existsSync(join(cwd, 'cache/kindling/jobs', name))),
      [false, true],
    );
    t.is(statSync(join(cwd, 'cache/kindling')).mode & 0o777, 0o700);
  },
);

test.serial('with no cache to write to, it runs and leaves nothing', async (t) => {
  const [cwd, TMPDIR] = [tempFolder({ 'job.ts': jobWith(printOnWorker('n + 1')), cache: 'a file' }), tempFolder()];
  t.like(await run(cwd, 'job.ts', { TMPDIR }), { status: 0, stdout: '2\n', stderr: '' });
  t.deepEqual(readdirSync(TMPDIR), []);
});

for (const [format, above] of [
  ['.cjs', ''],
  ['.mjs', 'await 0;'],
]) {
  test.serial(`in ${format}, each module knows its own place, and errors their line`, async (t) => {
    const cwd = tempFolder({
      'my 100% jobs/job.ts': jobWith(
        `console.log(JSON.stringify([import.meta.dirname, __filename, url]));\nthrow new Error('here');`,
        `import { url } from './lib/place.mjs'; ${above}`,
      ),
      'my 100% jobs/lib/place.mjs': 'export const { url } = import.meta;',
    });
    const folder = join(cwd, 'my 100% jobs');
    const { stdout, stderr } = await run(cwd, 'my 100% jobs/job.ts');
    t.deepEqual(JSON.parse(stdout), [
      folder,
      join(folder, 'job.ts'),
      pathToFileURL(join(folder, 'lib/place.mjs')).href,
    ]);
    t.true(stderr.includes(`${join(folder, 'job.ts')}:5:`), stderr);
    t.true(compiledFiles(cwd)[0].endsWith(format));
  });
}

const packages = {
  'node_modules/old/index.js': 'module.exports = (n) => n + 10;',
  'node_modules/modern/package.json': '{ "name": "modern", "type": "module", "exports": { "import": "./main.js" } }',
  'node_modules/modern/main.js': 'const step = await 100; export default (n) => n + step;',
  'node_modules/kindling/index.js': 'throw new Error("not the running copy");',
};
const importers = {
  'a CommonJS package': ['job.ts', jobWith(printOnWorker('add(n)'), `import add from 'old';`), '11\n'],
  'a package that is only an ES module': [
    'job.mjs',
    jobWith(printOnWorker('add(old(n))'), `import add from 'modern'; import old from 'old';`),
    '111\n',
  ],
  'a package that is imported late': [
    'job.ts',
    jobWith(`const { default: add } = await import('modern');\n${printOnWorker('add(n)')}`),
    '101\n',
  ],
  'require, from a CommonJS job': [
    'job.js',
    `const add = require('old'); module.exports = require('kindling').job({ async run(sc) { ${printOnWorker('add(n)')} } });`,
    '11\n',
  ],
};
for (const [name, [file, source, stdout]] of Object.entries(importers)) {
  test.serial(`tasks can use ${name}`, async (t) => {
    const cwd = tempFolder({ ...packages, [`src/${file}`]: source });
    t.like(await run(cwd, `src/${file}`), { stdout, stderr: '' });
  });
}

const mistakes = {
  'a syntax error': [
    { 'job.ts': `import './lib.ts';`, 'lib.ts': '__dirname;\nconst é = ;' },
    /lib\.ts:2:11: Unexpected ";"\n {2}const é = ;\n {12}\^\n$/,
  ],
  'a missing package': [
    { 'job.ts': jobWith('pad();', `import pad from 'not-there';`) },
    /job\.ts:2:17: Could not resolve "not-there"/,
  ],
  'no job': [{ 'job.ts': 'export const x = 1;' }, /has no job in it.*export default job/],
} as const;
for (const [name, [files, message]] of Object.entries(mistakes)) {
  test.serial(`a file with ${name} gets a message`, async (t) => {
    const { status, stderr } = await run(tempFolder(files));
    t.is(status, 1);
    t.regex(stderr, message);
    t.notRegex(stderr, /^\s+at /m);
  });
}
