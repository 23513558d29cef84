// Whole programs, in each way of running them, send functions through the built bundle to a real worker thread.
import test from 'ava';
import { buildSync } from 'esbuild';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'kindling closure (test) ')));
test.after.always(() => rmSync(folder, { recursive: true }));

function write(files) {
  for (const [name, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

async function node(args) {
  return (await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: 60_000 })).stdout;
}

// The worker's copy of Kindling lies elsewhere, and has no parser, as on a cluster.
const dist = join(folder, 'node_modules/kindling/dist');
for (const name of ['closure.cjs', 'closure-analyse.cjs']) cpSync(join('dist', name), join(dist, name));
cpSync('dist/closure.cjs', join(folder, 'executor/closure.cjs'));
const engine = `
  class Step { constructor(fn) { this.fn = fn; } run(x) { return [__dirname.endsWith('executor'), this.fn(x)]; } }
  exports.internals = { Step };
  exports.mapValues = (fn) => new Step(([key, value]) => [key, fn(value)]);`;

write({
  'executor/engine.cjs': engine,
  'node_modules/kindling/dist/engine.cjs': engine,
  'node_modules/kindling/index.js': `
    const { Worker } = require('node:worker_threads');
    const closure = require('./dist/closure.cjs');
    exports.closure = closure;
    exports.mapValues = require('./dist/engine.cjs').mapValues;
    exports.onWorker = async (fn) => {
      const { bytes, modules } = await closure.pack(fn);
      const worker = new Worker(${JSON.stringify(join(folder, 'executor/worker.cjs'))}, { workerData: bytes, execArgv: [] });
      const [{ result, stack }] = await require('node:events').once(worker, 'message');
      return { result, modules, frame: stack && closure.userFrame(closure.originalStack(stack)) };
    };`,
  'executor/worker.cjs': `
    const { parentPort, workerData } = require('node:worker_threads');
    require('./closure.cjs').unpack(workerData).then((fn) => fn()).then(
      (result) => parentPort.postMessage({ result }), ({ stack }) => parentPort.postMessage({ stack }));`,
  'node_modules/common/index.js': `
    const { isMainThread } = require('node:worker_threads');
    exports.thread = () => (isMainThread ? 'driver' : 'worker');
    exports.Box = class Box { constructor(n) { this.n = n; } open() { return [this.n, exports.thread()]; } };
    exports.once = (fn) => { let done, value; return () => (done ? value : ((done = true), (value = fn()))); };
    const state = Symbol('state');
    exports.BySymbol = class BySymbol { [state] = 1; read() { return this[state]; } };
    exports.ByField = class ByField { #state = 1; read() { return this.#state; } };
    exports.counter = () => { let n = 0; return { up: () => ++n, read: () => n }; };`,
  'node_modules/modern/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
  'node_modules/modern/index.js': `export { side } from './side.js'; export default { name: 'modern' };`,
  'node_modules/modern/side.js': `
    import { isMainThread } from 'node:worker_threads';
    const name = isMainThread ? 'driver' : 'worker';
    export function side() { return name; }`,
  'helper.mjs': 'const k = 3; export const triple = (x) => x * k; export const unused = Promise.resolve();',
  'helper.cjs': 'const k = 3; exports.triple = (x) => x * k; exports.unused = Promise.resolve();',
  'small.cjs': 'const k = 3; module.exports = (x) => x * k;',
  'typed.cts': 'const k: number = 3; export const triple = (x) => x * k, unused = Promise.resolve();',
  'late.mjs': 'const list = [1, 2].map((x) => x * 2); export const late = () => list[1];',
});

const imports = `import { onWorker, mapValues, closure } from 'kindling'; import { thread, Box, once } from 'common'; import * as helper from './helper.mjs'; import { basename } from 'node:path';`;
const requires = `const { onWorker, mapValues, closure } = require('kindling'), { thread, Box, once } = require('common'), helper = require('./helper.cjs'), { basename } = require('node:path');`;
const body = `
const box = new Box(1);
const lazy = once(() => helper.triple(2));
const step = mapValues((x) => x + 1);
class Parser {
  constructor() { this.strict = true; }
  parse(text) {
    throw new Error(text);
  }
}
async function main() {
  const sent = await onWorker(async () => [thread(), box.open(), lazy(), basename('/a/b'), step.run(['k', 1]),
    (await import('modern')).side(), (await import('./late.mjs')).late()]);
  const inClass = await onWorker(() => new Parser().parse('bad'));
  const inFunction = await onWorker(function named() { return (
    null.field); });
  const site = closure.callSite();
  console.log(JSON.stringify({ ...sent, frames: [inClass.frame, inFunction.frame, site()] }));
}
main();`;

function compile(entry, outfile, format) {
  const options = { bundle: true, packages: 'external', platform: 'node', sourcemap: true } as const;
  buildSync({ ...options, absWorkingDir: folder, entryPoints: [entry], outfile, format });
  return [outfile];
}

const tsx = ['--import', import.meta.resolve('tsx')];
const ways = {
  'plain.mjs': [imports, (file) => [file]],
  'plain.cjs': [requires, (file) => [file]],
  'tsx.mts': [imports, (file) => [...tsx, file]],
  'tsx.cts': [imports.replace('helper.mjs', 'typed.cts'), (file) => [...tsx, file]],
  'compiled-to-cjs.ts': [imports, (file) => compile(file, 'node_modules/.cache/job.cjs', 'cjs')],
  'compiled-to-esm.ts': [imports, (file) => compile(file, 'cache/job.mjs', 'esm')],
};
for (const [name, [header, command]] of Object.entries(ways)) {
  test.serial(name, async (t) => {
    write({ [name]: header + body });
    const { result, modules, frames } = JSON.parse(await node(command(name)));
    t.deepEqual(result, ['worker', [1, 'worker'], 6, 'b', [true, ['k', 2]], 'worker', 4]);
    t.deepEqual(new Set(modules.map((file) => /node_modules.(\w+)/.exec(file)[1])), new Set(['common', 'modern']));
    t.deepEqual(
      frames.map(({ file, line }) => [file, line]),
      [8, 16, 17].map((line) => [join(folder, name), line]),
    );
    t.is(frames[0].column, 11);
  });
}

test.serial('an ES-only package, by name and as a namespace', async (t) => {
  write({
    'es-only.mjs': `
      import { onWorker } from 'kindling'; import info, { side } from 'modern'; import * as all from 'modern';
      console.log((await onWorker(() => [side(), all.side(), Object.keys(all), info.name])).result.join());`,
  });
  t.is(await node(['es-only.mjs']), 'worker,worker,default,side,modern\n');
});

test.serial('require inside a function', async (t) => {
  write({
    'requires.cjs': `
      const name = 'common';
      const optional = () => { try { return require('absent'); } catch (error) { return error.code; } };
      require('kindling').onWorker(() => [require('common').thread(), require(name).thread(), require('./small.cjs')(1), optional()])
        .then(({ result }) => console.log(result.join()));`,
  });
  t.is(await node(['requires.cjs']), 'worker,worker,3,MODULE_NOT_FOUND\n');
});

test.serial("a package's closures that share a changing variable are refused under the user's name", async (t) => {
  write({
    'shares.cjs': `const tally = require('common').counter();
      require('kindling').onWorker(() => tally.up() + tally.read()).catch(({ message }) => console.log(message));`,
  });
  t.regex(
    await node(['shares.cjs']),
    /shares\.cjs:2 .* uses `tally\.\w+`, which depends \(through `n`\) on a variable/,
  );
});

test.serial("a package's instance whose state is out of reach is refused", async (t) => {
  write({
    'hides.cjs': `const { BySymbol, ByField } = require('common');
      for (const thing of [new BySymbol(), new ByField()])
        require('kindling').onWorker(() => thing.read()).catch(({ message }) => console.log(message));`,
  });
  t.regex(await node(['hides.cjs']), /`thing`.* BySymbol.*Symbol\(state\).*\n.*`thing`.* ByField.*#state/);
});

test.serial("the REPL's variables and modules", async (t) => {
  const session = `const a = 1; var b = 2; c = 3; class D { e() { return path.basename('/f') + require('common').thread(); } }
    let g = await Promise.resolve(4)
    console.log('got', (await require('kindling').onWorker(() => [a, b, c, new D().e(), g])).result.join())\n`;
  write({
    'repl.cjs': `
      const input = new (require('node:stream').PassThrough)();
      require('node:repl').start({ input, output: process.stdout, useGlobal: process.argv[2] === 'global' });
      const lines = ${JSON.stringify(session)}.split('\\n');
      (function next() { if (lines.length) input.write(lines.shift() + '\\n', () => setImmediate(next)); })();`,
  });
  for (const realm of ['global', 'own']) t.regex(await node(['repl.cjs', realm]), /got 1,2,3,fworker,4\n/);
});

test.serial('a second run needs no parser, and a damaged cache does no harm', async (t) => {
  write({
    'remembers.cjs': `
      const { closure, onWorker } = require('kindling'), k = 5;
      closure.rememberAnalysesIn('private/analyses.json');
      onWorker(() => k).then(({ result }) => console.log(result, Object.keys(require.cache).some((file) => file.endsWith('analyse.cjs'))));`,
  });
  t.is(await node(['remembers.cjs']), '5 true\n');
  t.is(await node(['remembers.cjs']), '5 false\n');
  write({ 'private/analyses.json': '{"build":' });
  t.is(await node(['remembers.cjs']), '5 true\n');
});
