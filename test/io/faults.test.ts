// What needs a process of its own: being killed, a pipe, a limit on file size, and not being root.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { beginOutput } from '@kindling/io';
import { contentsOf, folderWith } from './helpers.ts';
import { needing } from '../support/needs.ts';

const test = needing('sh', 'mkfifo', 'signals');

const bundle = join(folderWith(), 'io.cjs');
const entry = fileURLToPath(new URL('../../packages/io/src/index.ts', import.meta.url));
buildSync({ entryPoints: [entry], bundle: true, platform: 'node', outfile: bundle });

const prelude = `
  const fs = require('node:fs');
  const io = require(${JSON.stringify(bundle)});
  const scratch = new io.Scratch();
  const explain = (action) => { try { action() } catch (error) { console.log(error.forUser, error.message) } };
  const linesOf = (path) => io.splitFiles(io.listFiles(path, scratch), 3).flat()
    .flatMap((split) => Array.from(io.readChunks(split), (chunk) => chunk.lines()).flat());
  function save(parts) {
    const output = io.beginOutput('out');
    parts.forEach((text, partition) => {
      const writer = new io.PartWriter(output.staging, partition);
      writer.write(text);
      writer.close();
    });
    return output;
  }`;

const inFolder = (folder: string) => ({
  cwd: folder,
  env: { ...process.env, NODE_OPTIONS: '', TMPDIR: folder },
  timeout: 60_000,
});

/** Runs a script with `folder` as its current and its temporary folder. In `shell`, "$@" is the script's command. */
function run(folder: string, script: string, { shell = 'exec "$@"', input = Buffer.alloc(0) } = {}) {
  const command = ['-c', shell, 'sh', process.execPath, '-e', `${prelude}; ${script}`];
  return spawnSync('sh', command, { ...inFolder(folder), input, encoding: 'utf8' });
}

const start = (folder: string, script: string) =>
  spawn(process.execPath, ['-e', `${prelude}; ${script}`], inFolder(folder));

const earlierResult = () => folderWith({ 'out/_SUCCESS': '', 'out/part-00000': 'old' });
const OLD = { _SUCCESS: '', 'part-00000': 'old' };

/** Kills the process just before its nth change to the disk. */
const dieAtStep = (step: number) => `
  let steps = 0;
  for (const name of ['renameSync', 'rmSync', 'writeFileSync', 'writeSync', 'chmodSync']) {
    const real = fs[name];
    fs[name] = (...args) => (++steps === ${step} && process.kill(process.pid, 'SIGKILL'), real(...args));
  }`;

for (const oneFile of [true, false]) {
  test(`kill -9 at each step leaves a whole result, and the next run clears up (oneFile: ${oneFile})`, (t) => {
    const fresh = oneFile
      ? { _SUCCESS: '', 'part-00000': 'ab' }
      : { _SUCCESS: '', 'part-00000': 'a', 'part-00001': 'b' };
    const seen: string[] = [];
    for (let step = 1, killed = true; killed; step++) {
      const home = earlierResult();
      const out = join(home, 'out');
      killed = run(home, `${dieAtStep(step)}; save(['a', 'b']).commit({ oneFile: ${oneFile} })`).signal === 'SIGKILL';
      const state = !existsSync(out) ? 'aside' : contentsOf(out)['part-00000'] === 'old' ? 'old' : 'new';
      if (state !== seen.at(-1)) seen.push(state);
      beginOutput(out).abort();
      t.deepEqual(readdirSync(home), ['out']);
      t.deepEqual(contentsOf(out), state === 'new' ? fresh : OLD);
    }
    t.deepEqual(seen, oneFile ? ['old', 'new'] : ['old', 'aside', 'new']);
  });
}

test('a crash removes scratch and staging', (t) => {
  const home = folderWith();
  t.regex(run(home, `new io.SpillFile(scratch.name); save(['a']); throw new Error('oops')`).stderr, /Error: oops/);
  t.deepEqual(readdirSync(home), []);
});

test.serial("a run clears a killed run's folders, but not a live one's", async (t) => {
  const home = folderWith();
  const other = start(home, `scratch.path; save(['a']); console.log('ready'); process.stdin.resume()`);
  await once(other.stdout, 'data');
  const nextRun = `scratch.name; io.beginOutput('out').abort()`;
  run(home, nextRun);
  t.is(readdirSync(home).length, 2);
  other.kill('SIGKILL');
  await once(other, 'exit');
  t.is(readdirSync(home).length, 2);
  run(home, nextRun);
  t.deepEqual(readdirSync(home), []);
});

test('standard input and named pipes can be listed twice, spooled ahead or not', (t) => {
  for (const ahead of ['Promise.resolve()', 'Promise.all([1, 2].map(() => io.spoolPipes(path, scratch)))']) {
    const script = (path: string) => `const path = '${path}';
      ${ahead}.then(() => console.log(linesOf(path).join(), linesOf(path).join(), io.listFiles(path, scratch)[0].name))`;
    const home = folderWith();
    t.is(run(home, script('-'), { input: gzipSync('a\r\nb') }).stdout, 'a,b a,b -\n');
    execFileSync('mkfifo', [join(home, 'pipe')]);
    t.is(run(home, script('pipe'), { shell: `printf 'a\\nb' > pipe & exec "$@"` }).stdout, 'a,b a,b pipe\n');
    t.deepEqual(readdirSync(home), ['pipe']);
  }
});

test.serial('a signal is heard while a silent pipe is being spooled', async (t) => {
  for (const path of ['-', 'pipe']) {
    const home = folderWith();
    execFileSync('mkfifo', [join(home, 'pipe')]);
    const child = start(
      home,
      `process.on('SIGINT', () => process.exit(130));
      io.spoolPipes('${path}', scratch); setImmediate(() => console.log('waiting'))`,
    );
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    t.deepEqual(await once(child, 'exit'), [130, null]);
    t.deepEqual(readdirSync(home), ['pipe']);
  }
});

test('a write that the system cuts short is an error, and spares the earlier result', (t) => {
  const home = earlierResult();
  const script = `process.on('SIGXFSZ', () => {}); explain(() => save(['x'.repeat(9000)]).commit())`;
  t.regex(
    run(home, script, { shell: 'ulimit -f 1; exec "$@"' }).stdout,
    /^true Cannot write the output in .*larger than/,
  );
  t.deepEqual([readdirSync(home), contentsOf(join(home, 'out'))], [['out'], OLD]);
});

test('a full disk is named, with the folder and the remedy', (t) => {
  const home = folderWith();
  const script = `
    fs.writeSync = () => { throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' }) };
    explain(() => new io.SpillFile(scratch.name).append(new Uint8Array(9)));
    explain(() => save(['a']));`;
  const [spill, output] = run(home, script).stdout.split('\n');
  t.is(
    spill,
    `true Cannot write scratch files in ${home}: the disk is full. Free some space, or set TMPDIR to another folder.`,
  );
  t.regex(
    output,
    /^true Cannot write the output in .*: the disk is full\. Free some space, or choose another place\.$/,
  );
});

test('a locked folder or file, and the current folder, are refused by name', (t) => {
  const home = folderWith({ 'secret.txt': '' });
  chmodSync(join(home, 'secret.txt'), 0);
  chmodSync(home, 0o555);
  t.teardown(() => chmodSync(home, 0o700));
  // Permissions do not hold root back.
  const script = `if (process.getuid() === 0) process.setuid(65534);
    explain(() => io.checkOutput('out')); explain(() => io.listFiles('secret.txt', scratch))`;
  t.regex(
    run(home, script).stdout,
    /^true Cannot write out: permission denied.*\ntrue Cannot read secret\.txt: permission denied/,
  );
  t.regex(run(folderWith(), `explain(() => io.checkOutput('.'))`).stdout, /^true The output \. is the current folder/);
});
