// What cannot be copied is loaded on the worker, from the module that makes it.
import test from 'ava';
import { kindling, linesOf, tempFolder } from '../support/command.ts';

const SCHEMA = `
  const made = new WeakSet();
  const schema = (name) => { const self = { read: () => (made.has(self) ? name : 'broken') }; made.add(self); return self; };`;

const files = {
  'package.json': '{ "type": "module" }',
  'node_modules/common/index.js': `${SCHEMA} exports.schema = (name) => Object.setPrototypeOf(schema(name), class Schema {}.prototype);`,
  'node_modules/modern/package.json': '{ "type": "module", "main": "index.js" }',
  'node_modules/modern/index.js': `${SCHEMA} export default (name) => Object.setPrototypeOf(schema(name), class Schema {}.prototype);`,
  'schemas.ts': `
    import { schema } from 'common';
    import modern from 'modern';
    export const Row = schema('row');
    export const config = { limit: 0, schema: modern(import.meta.filename.slice(-10)) };
    const Hidden = schema('hidden');
    export const check = (): string => Hidden.read();
    export default schema('default');`,
  'stateful.ts': `
    import { schema } from 'common';
    const all = [schema('x')];
    let factor = 1;
    export const setFactor = (n) => (factor = n);
    export const scale = () => all[0].read() + factor;`,
  'log.ts': `import { createWriteStream } from 'node:fs'; export const log = createWriteStream('log.txt');`,
  'job.ts': `
    import { job } from 'kindling';
    import { schema } from 'common';
    import Default, { Row as Renamed, check, config } from './schemas.ts';
    import * as schemas from './schemas.ts';
    import { scale, setFactor } from './stateful.ts';
    import { log } from './log.ts';
    const NAME = 'own';
    const Own = schema(NAME);
    const FromArguments = schema(process.argv[2]);
    console.log('top level');
    export default job({ async run(sc) {
      config.limit = 5;
      setFactor(2);
      const Local = schema('local');
      const tries = [
        () => Renamed.read(),
        () => schemas.Row === Renamed,
        () => Default.read(),
        () => check(),
        () => config.schema.read() + config.limit,
        () => Own.read(),
        () => FromArguments.read(),
        () => Local.read(),
        () => scale(),
        () => log.write('x'),
      ];
      for (const fn of tries) console.log(await sc.range(1).map(fn).first().catch((error) => error.message.includes('perWorker') ? 'refused' : error.message));
    } });`,
};

test('exports and top-level constants are loaded, unless that could give another value', async (t) => {
  const { stdout, stderr } = await kindling(['run', 'job.ts'], { cwd: tempFolder(files) });
  const loaded = ['row', 'true', 'default', 'hidden', 'schemas.ts5', 'own'];
  t.deepEqual([linesOf(stdout), stderr], [['top level', ...loaded, ...Array(4).fill('refused')], '']);
});

test('a class keeps its name', async (t) => {
  const cwd = tempFolder({
    'other.ts': 'export class Point {}',
    'job.ts': `
      import { job } from 'kindling';
      import * as other from './other.ts';
      class Point {}
      class Vec2 extends Point { copy() { return new Vec2(); } }
      const names = () => [Point.name, other.Point.name, Vec2.name].join();
      export default job({ run: async (sc) => console.log(names(), await sc.range(1).map(names).first()) });`,
  });
  t.is((await kindling(['run', 'job.ts'], { cwd })).stdout, 'Point,Point,Vec2 Point,Point,Vec2\n');
});
