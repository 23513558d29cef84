import { chmodSync, existsSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { command, kindling, linesOf, start, startKindling, tempFolder } from '../support/command.ts';
import { needing } from '../support/needs.ts';
import { RUN, setUp, SPILLED } from './spilling-job.ts';

const onLinux = needing('Linux').serial;

test.serial('a task that fails leaves the earlier result and no scratch file', async (t) => {
  const { settings, output, litter } = setUp(`await ${SPILLED}.map((n) => n || n.x.y).saveAsTextFile('out');`);
  t.is((await kindling(RUN, settings)).status, 1);
  t.deepEqual([output(), litter()], ['earlier\n', []]);
});

test.serial('a worker that always exits fails the job, with the reason', async (t) => {
  const { settings, output, litter } = setUp(`await sc.range(0, 1).map(() => process.exit(0)).saveAsTextFile('out');`);
  const { status, stderr } = await kindling(RUN, settings);
  t.deepEqual([status, output(), litter()], [1, 'earlier\n', []]);
  t.regex(stderr, /\b4 t.*exit/s);
});

for (const [name, rdd] of [
  ['output', 'sc.range(0, 400_000)'],
  ['scratch files', SPILLED],
]) {
  needing('sh').serial(`no room for the ${name} gets a message, and loses nothing`, async (t) => {
    const { settings, output, litter } = setUp(`await ${rdd}.saveAsTextFile('out');`);
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, command, ...RUN];
    const { status, stderr } = await start('sh', limited, settings).outcome;
    t.deepEqual([status, output(), litter()], [1, 'earlier\n', []]);
    t.regex(stderr, new RegExp(`Cannot write (the )?${name}`));
    t.notRegex(stderr, /^\s+at /m);
  });
}

// Root may write anywhere, so it gives that right up.
const unprivileged = process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
const canBeRefused = unprivileged.length === 0 || existsSync('/usr/bin/setpriv');

(canBeRefused ? needing('file modes').serial : test.skip)('an unwritable folder gets a message', async (t) => {
  const cwd = tempFolder({ 'in.txt': 'a' });
  chmodSync(cwd, 0o500);
  t.teardown(() => chmodSync(cwd, 0o700));
  const [program, ...args] = [...unprivileged, process.execPath, command, 'run', 'wordcount', 'in.txt', 'out'];
  const { status, stderr } = await start(program, args, { cwd }).outcome;
  t.is(status, 1);
  t.regex(stderr, /^Cannot write out.*permi.*\n$/i);
});

onLinux('while it runs, its scratch files are private and it has no network socket', async (t) => {
  const { settings, litter } = setUp(`const sorted = ${SPILLED}; await sorted.count(); console.log('waiting');
    for await (const _ of process.stdin); await sorted.count();`);
  const { child, shows, outcome } = startKindling(RUN, settings);
  await shows('waiting');
  t.deepEqual(
    litter().map((name) => statSync(join(settings.env.TMPDIR, name)).mode & 0o777),
    [0o700],
  );

  const proc = `/proc/${child.pid}`;
  const open = readdirSync(`${proc}/fd`).flatMap((fd) => {
    try {
      return readlinkSync(`${proc}/fd/${fd}`);
    } catch {
      return []; // It was closed meanwhile.
    }
  });
  const tables = ['tcp', 'tcp6', 'udp', 'udp6'].map((name) => `${proc}/net/${name}`).filter(existsSync);
  const network = tables
    .flatMap((table) => linesOf(readFileSync(table, 'utf8')))
    .map((row) => `socket:[${row.trim().split(/\s+/)[9]}]`);
  t.deepEqual(
    open.filter((file) => network.includes(file)),
    [],
  );

  child.stdin.end();
  t.deepEqual([(await outcome).status, litter()], [0, []]);
});
