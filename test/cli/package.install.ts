// Installs Kindling into another folder, in both of the ways that the README gives.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { kindling, linesOf, readOutput, root, start, tempFolder } from '../support/command.ts';

const run = (program: string, args: string[], cwd: string) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function tarball(): string {
  const folder = tempFolder();
  run('npm', ['pack', '--pack-destination', folder], root);
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the files as they are now, so that what is tested need not be committed first. */
function gitUrl(): string {
  const folder = tempFolder();
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], root).split('\0');
  for (const file of files) if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  const git = (line: string) =>
    run('git', `-c user.name=test -c user.email=test@localhost -c commit.gpgsign=false ${line}`.split(' '), folder);
  ['init', 'add --all', 'commit --no-verify -m test'].forEach(git);
  return `git+${pathToFileURL(folder)}`;
}

const TYPED_JOB = `import { arg, job } from 'kindling';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

export default job({
  args: { n: arg.integer({ about: 'how many' }), label: arg.text({ optional: true }), more: arg.rest() },
  options: {
    scale: arg.number({ default: 2, min: 0 }),
    limit: arg.integer({ short: 'l' }),
    order: arg.choice(['up', 'down'], { default: 'up' }),
    since: arg.custom((word) => new Date(word), { many: true }),
    loud: arg.flag(),
  },
  async run(sc, values) {
    const exact: Same<typeof values, {
      n: number; label: string | undefined; more: string[];
      scale: number; limit: number | undefined; order: 'up' | 'down'; since: Date[]; loud: boolean;
    }> = true;
    const { n, scale } = values;
    const sums = sc.range(0, n).map((x) => [x % 2, x * scale]).reduceByKey((a, b) => a + b);
    const sorted: [number, number][] = await sums.sortByKey().collect();
    console.log(exact, JSON.stringify(sorted));
  },
});
`;

const MISTAKES = `import { arg, job } from 'kindling';
arg.number({ min: 0, defualt: 1 });
arg.choice(['up', 'down'], { default: 'left' });
job({ args: { n: arg.integer() }, run: (sc, { n }) => sc.textFile(n) });
job({ run: (sc) => sc.range(0, 3).map((x) => x.length) });
`;

const TSCONFIG = { compilerOptions: { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: [] } };

for (const source of [tarball, gitUrl]) {
  test.serial(`installed from its ${source.name}`, async (t) => {
    t.timeout(600_000);
    const cwd = tempFolder({
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify(TSCONFIG),
      'typed.ts': TYPED_JOB,
    });
    run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source()], cwd);
    const installed = join(cwd, 'node_modules/kindling');
    t.truthy(JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8')).bin.kindling);
    const bin = (...args: string[]) => start(join(cwd, 'node_modules/.bin/kindling'), args, { cwd }).outcome;

    t.is((await bin('run', 'typed.ts', '4')).stdout, 'true [[0,4],[1,8]]\n');
    await bin('run', 'wordcount', join(installed, 'jobs/samples/fire.txt'), 'counts');
    t.true(linesOf(readOutput(join(cwd, 'counts'))).includes('kindling\t2'));
    await bin('new', 'fresh');
    const tsc = () => start(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], { cwd }).outcome;
    t.like(await tsc(), { status: 0, stdout: '' });

    writeFileSync(join(cwd, 'mistakes.ts'), MISTAKES);
    const flagged = linesOf((await tsc()).stdout).flatMap((line) => /^mistakes\.ts\((\d+)/.exec(line)?.[1] ?? []);
    t.deepEqual(flagged, ['2', '3', '4', '5']);

    const simjoin = (output: string) => [
      'run',
      'simjoin',
      join(installed, 'jobs/samples/places.txt'),
      output,
      '2',
      '0.5',
    ];
    t.like(await bin(...simjoin('pairs')), { status: 0, stderr: '' });
    await kindling(simjoin('expected'), { cwd });
    t.regex(readOutput(join(cwd, 'pairs')), /^\(\w+,\w+\):/);
    t.is(readOutput(join(cwd, 'pairs')), readOutput(join(cwd, 'expected')));
  });
}
