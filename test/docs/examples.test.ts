// Runs the ```ts blocks of the README, the docs and the doc comments. `expression; // => value` is checked.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import test from 'ava';
import { transformSync } from 'esbuild';
import * as kindling from 'kindling';
import { root, tempFolder } from '../support/command.ts';

const require = createRequire(import.meta.url);
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(ending) && !/^api\b/.test(name))
    .map((name) => join(folder, name));

const sources = ['api', 'core', 'cli', 'io', 'tables', 'joins'].flatMap((name) =>
  filesIn(`packages/${name}/src`, '.ts'),
);
const examples = ['README.md', ...filesIn('docs', '.md'), ...sources].flatMap((file) => {
  const text = readFileSync(join(root, file), 'utf8').replace(/^ *\* ?/gm, (star) =>
    file.endsWith('.ts') ? '' : star,
  );
  return [...text.matchAll(/```ts\n([^]*?)```/g)].map((match) => ({
    place: `${file}:${text.slice(0, match.index).split('\n').length}`,
    code: match[1],
  }));
});

function runnable(code) {
  const script = code
    .replace(
      /^import (\{[^}]*\}) from ('.*');$/gm,
      (_, names, from) => `const ${names.replace(/type \w+,?/g, '')} = require(${from});`,
    )
    .replace(/^export default /m, 'exported.job = ')
    .replace(/^( *)(.*); \/\/ => (.*)$/gm, '$1check($2, $3);');
  return transformSync(`async function example() {\n${script}\n}`, { loader: 'ts' }).code;
}

const sc = new kindling.Context();
sc.on(() => {});
test.after.always(() => sc.stop());

for (const { place, code } of examples) {
  test.serial(place, async (t) => {
    process.chdir(tempFolder({ 'input.txt': 'a remarkably short text\n' }));
    const exported = {};
    const check = (actual, expected) => t.deepEqual(actual, expected);
    const scope = {
      ...require('kindling/joins'),
      ...require('kindling'),
      sc,
      require,
      exported,
      check,
      writeFileSync: require('node:fs').writeFileSync,
    };
    await t.notThrowsAsync(
      new Function(...Object.keys(scope), `${runnable(code)}\nreturn example;`)(...Object.values(scope)),
    );
    if (Object.keys(exported.job?.args ?? {}).join() === 'input,output') {
      await kindling.runJob(exported.job, sc, ['input.txt', 'output']);
      t.true((await sc.textFile('output').count()) > 0);
    }
  });
}

test('every public method of RDD and Context has an example', (t) => {
  const classes = sources
    .filter((file) => /core.src.(rdd|context)./.test(file))
    .map((file) => readFileSync(join(root, file), 'utf8').replace(/^(export )?interface [^]*?^\}/gm, ''));
  const methods = classes.flatMap((text) => [
    ...text.matchAll(/(\/\*\*(?:(?!\*\/)[^])*\*\/\n)(?: *\/\/.*\n)? {2}(?:async )?(\w+)[<(]/g),
  ]);
  t.true(methods.length > 90);
  t.deepEqual(
    methods.filter(([, comment]) => !/@example|@internal/.test(comment)).map(([, , name]) => name),
    [],
  );
});
