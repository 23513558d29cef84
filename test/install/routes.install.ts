// Every way to install Kindling that docs/install.md gives, on npm 10, 11 and 12, and on Node 20 to 26.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { linesOf, readOutput, root, tempFolder } from '../support/command.ts';
import { jobWith } from '../support/jobs.ts';
import { MISTAKES, TSCONFIG, TYPED_JOB } from './typed-jobs.ts';
import { freshClone, userWith } from './users.ts';

const NPM_10 = { node: '22', npm: 10 };
const NPM_11 = { npm: 11 };
const NPM_12 = { node: '26', npm: 12 };
const SIMJOIN = 'npx kindling run simjoin node_modules/kindling/jobs/samples/places.txt pairs 2 0.5';
const SAMPLE_PAIRS = '(0,2):1.414214, 0.75\n(2,3):1.0, 0.5\n(2,4):1.0, 0.5\n';

async function joinsTheSample(t, user) {
  await user.mustRun(SIMJOIN);
  t.is(readOutput(join(user.cwd, 'pairs')), SAMPLE_PAIRS);
}

const clone = freshClone();
const packed = tempFolder();
const tarball = () => join(packed, readdirSync(packed)[0]);
/** A folder in which the tarball is installed. */
let project: string;

test.serial('npm 10 installs an unbuilt clone', async (t) => {
  const user = userWith(NPM_10);
  await user.mustRun('npm install', clone);
  t.true(existsSync(join(clone, 'dist/cli-main.cjs')));
  await joinsTheSample(t, user);
});

test.serial('npm 12 installs an unbuilt clone, which builds itself at first use', async (t) => {
  const user = userWith(NPM_12);
  await user.mustRun('npm install', freshClone());
  await joinsTheSample(t, user);
});

test.serial('npm 11 installs a git URL', async (t) => {
  const user = userWith(NPM_11);
  await user.mustRun('npm install', `git+${pathToFileURL(clone)}`);
  await joinsTheSample(t, user);
});

test.serial('npm 12 installs a git URL, once that is allowed', async (t) => {
  const user = userWith(NPM_12);
  await user.mustRun('npm install --allow-git=root', `git+${pathToFileURL(clone)}`);
  await joinsTheSample(t, user);
});

test.serial('a git URL that was installed without its scripts has a command that says what to do', async (t) => {
  const user = userWith(NPM_12);
  await user.mustRun('npm install --allow-git=root --ignore-scripts', `git+${pathToFileURL(freshClone())}`);
  const { status, stderr } = await user.run(SIMJOIN);
  t.regex(stderr, /^Kindling was installed without being built.*npm pack/);
  t.is(status, 1);
});

test.serial("each npm installs the tarball, after the builder's folder is gone", async (t) => {
  await userWith(NPM_12, clone).mustRun('npm pack --pack-destination', packed);
  rmSync(clone, { recursive: true });
  for (const user of [NPM_10, NPM_11, NPM_12].map((versions) => userWith(versions))) {
    await user.mustRun('npm install', tarball());
    await joinsTheSample(t, user);
    project = user.cwd;
  }
});

test.serial("the installed types are exact, and find a user's mistakes", async (t) => {
  const user = userWith(NPM_11, project);
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(TSCONFIG));
  writeFileSync(join(project, 'typed.ts'), TYPED_JOB);
  t.is(await user.mustRun('npx kindling run typed.ts 4'), 'true [[0,4],[1,8]]\n');
  await user.mustRun('npx kindling new fresh');
  writeFileSync(join(project, 'mistakes.ts'), MISTAKES);
  const { stdout } = await user.run('node', join(root, 'node_modules/typescript/bin/tsc'));
  const flagged = linesOf(stdout).flatMap((line) => /^\S+?\(\d+/.exec(line) ?? []);
  t.deepEqual(
    flagged,
    [2, 3, 4, 5].map((line) => `mistakes.ts(${line}`),
  );
});

// The public data sets are not part of the repository.
const headlines = join(root, '../shared/data/simjoin/headlines');

// They share one cache folder, as they would for a user who switches between them.
for (const node of ['20.12', undefined, '22', '24', '26']) {
  const name = `Node ${node ?? process.versions.node}`;
  const kindling = (line: string, ...more: string[]) =>
    userWith({ node, npm: 11 }, project).run(`node_modules/.bin/kindling ${line}`, ...more);

  test.serial(`on ${name}, errors and views name the user's own lines`, async (t) => {
    const body =
      'const halves = sc.range(0, 2).map((n) => n / 2);\nawait halves.collect();\nawait halves.map((n) => n.a.b).count();';
    writeFileSync(join(project, 'fails.js'), jobWith(body));
    const failed = await kindling('run fails.js');
    t.regex(failed.stderr, /^map at fails\.js:6 failed in partition \d\.\n {2}TypeError: .*\n {2}at fails\.js:6\n/);
    const { stdout, stderr } = await kindling('explain fails.js');
    t.regex(stdout, /fails\.js:4/);
    t.notRegex(failed.stderr + stdout + stderr, /\.cjs/);
  });

  (existsSync(`${headlines}.txt`) ? test.serial : test.skip)(
    `on ${name}, simjoin gives the published answer`,
    async (t) => {
      // The second run uses the compiled code that the first has kept.
      for (const output of [`first-${node}`, `second-${node}`]) {
        t.like(await kindling('run simjoin', `${headlines}.txt`, output, '12', '0.2'), { status: 0 });
        t.is(readOutput(join(project, output)), readFileSync(`${headlines}.d12-s0.2.expected.txt`, 'utf8'));
      }
    },
  );
}
