// The command itself on the cluster. Each test here is an application of its own.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { kindling, startKindling, tempFolder } from '../support/command.ts';
import { CACHE, flagsFor, processesWith, until } from './support.ts';

const PACKAGES = {
  'node_modules/shout/package.json': '{ "name": "shout", "dependencies": { "marks": "1" } }',
  'node_modules/shout/index.js': "exports.shout = (word) => word.toUpperCase() + require('marks').mark();",
  // Installed by a link, as pnpm does, and with a data file.
  'store/marks/package.json': '{ "name": "marks" }',
  'store/marks/index.js': "exports.mark = () => require('fs').readFileSync(__dirname + '/mark.txt', 'utf8');",
  'store/marks/mark.txt': '!',
  'node_modules/@esm/twice/package.json': '{ "name": "@esm/twice", "type": "module", "main": "index.js" }',
  'node_modules/@esm/twice/index.js': 'export const twice = (word) => word + word;',
};

const USES_PACKAGES = `import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { twice } from '@esm/twice';
import { job } from 'kindling';
import { shout } from 'shout';

export default job({
  async run(sc) {
    const words = sc.parallelize(['a', 'b']);
    console.log(await words.map((word) => shout(twice(word))).collect());

    const here = import.meta.filename;
    console.log(await words.map(() => { try { readFileSync(here); } catch (error) { return error.code; } }).first());

    const once = process.env.ONCE;
    console.log(await sc.range(0, 1).map(() => { if (existsSync(once)) return 'second try'; writeFileSync(once, ''); throw new Error('first try'); }).first());

    await words.map((word) => shout(word === 'b' ? null : word)).collect();
  },
});`;

const LOOPS = `import { writeFileSync } from 'node:fs';
import { arg, job } from 'kindling';

export default job({
  args: { output: arg.output(), mark: arg.text() },
  run: (sc, { output, mark }) => sc.range(0, 1).map(() => { for (writeFileSync(mark, ''); ; ); }).saveAsTextFile(output),
});`;

/** A `node` that may touch nothing outside `folder`, as if it were on another machine. */
function confinedNode(folder) {
  const flag = process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission';
  const rights = `${flag} --allow-worker '--allow-fs-read=${folder}/*' '--allow-fs-write=${folder}/*'`;
  const script = join(tempFolder({ node: `#!/bin/sh\nexec '${process.execPath}' ${rights} "$@"\n` }), 'node');
  chmodSync(script, 0o755);
  return script;
}

export function commandTests(test, shared) {
  const flags = (conf) => flagsFor(shared.cluster.master, { 'spark.cores.max': 1, ...conf });

  test.serial(
    "npm packages, retries and errors work although the executors cannot read the driver's folders",
    async (t) => {
      const cwd = tempFolder({ ...PACKAGES, 'job.ts': USES_PACKAGES });
      mkdirSync(join(cwd, 'node_modules/shout/node_modules'));
      symlinkSync(join(cwd, 'store/marks'), join(cwd, 'node_modules/shout/node_modules/marks'));
      const conf = { 'spark.kindling.node': confinedNode(shared.cluster.folder) };
      const env = { ...CACHE, ONCE: join(shared.cluster.folder, 'once') };
      const { status, stdout, stderr } = await kindling(
        ['run', ...flags(conf), '--retries', '1', '--report', 'report.html', 'job.ts'],
        {
          cwd,
          env,
        },
      );
      t.is(stdout, "[ 'AA!', 'BB!' ]\nERR_ACCESS_DENIED\nsecond try\n", stderr);
      t.regex(
        stderr,
        /^map at job\.ts:17 failed in partition \d\.\n {2}TypeError: .*\n {2}at job\.ts:17\n {2}record: 'b'\n$/,
      );
      t.is(status, 1);
      t.regex(readFileSync(join(cwd, 'report.html'), 'utf8'), /executor \d+ on 127\.0\.0\.1/);
    },
  );

  for (const signal of ['SIGINT', 'SIGKILL']) {
    test.serial(`${signal} ends the application, and leaves no process and no output`, async (t) => {
      const { cluster } = shared;
      const cwd = tempFolder({ 'job.ts': LOOPS });
      const name = `ended-by-${signal}-${process.pid}`;
      const outputs = tempFolder();
      const argv = ['job.ts', `file://${outputs}/out`, join(cwd, 'looping')];
      const { child, outcome } = startKindling(['run', ...flags({ 'spark.app.name': name }), ...argv], {
        cwd,
        env: CACHE,
      });
      await until(() => existsSync(join(cwd, 'looping')), 'the task loops');

      const applications = async () => (await (await fetch(`${cluster.masterPage}/json/`)).json()).activeapps;
      const [{ id }] = await applications();
      const left = () => [...processesWith(name), ...processesWith(id), ...processesWith(`${cluster.folder}/spark-`)];
      t.true(left().some((line) => line.includes('spark-executor.cjs')));

      child.kill(signal);
      const { status } = await outcome;
      t.true(child.signalCode === signal || status === 130); // To a shell, the two are the same.
      await until(async () => left().length === 0 && (await applications()).length === 0, 'all has ended');
      t.deepEqual(readdirSync(outputs), []);
    });
  }
}
