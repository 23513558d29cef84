// A user's test of a job, under each test runner, with Kindling installed from its tarball.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { userWith } from '../install/users.ts';
import { root, tempFolder } from '../support/command.ts';

const BODY = `async (master) => {
  const sc = new Context({ master });
  try {
    assert.equal(JSON.stringify(await runJob(totals, sc, ['sales.jsonl', 'totals'])), '[["tea","3c"]]');
    await assert.rejects(runJob(totals, sc, ['wrong.jsonl', 'totals']), /map at totals.ts:8 failed.*ZodError/s);
  } finally {
    await sc.stop();
  }
}`;
const IMPORTS = `import assert from 'node:assert/strict';
import { Context, runJob } from 'kindling';
import totals from './totals.ts';`;

const FILES = {
  'package.json': '{ "type": "module" }',
  'sales.jsonl': '{"item":"a/tea","cents":1}\n{"item":"b/tea","cents":2}\n',
  'wrong.jsonl': '{"item":"tea"}\n',
  'money.ts': `import { z } from 'zod';
export const Sale = z.object({ item: z.string(), cents: z.number() });
export class Money {
  #cents: number;
  constructor(cents: number) { this.#cents = cents; }
  plus(other: Money): Money {
    return new Money(this.#cents + other.#cents);
  }
  toString(): string { return this.#cents + 'c'; }
}
`,
  'totals.ts': `import { basename } from 'node:path';
import { arg, job } from 'kindling';
import { Money, Sale } from './money.ts';
interface Erased { line: 4 }
export default job({
  args: { input: arg.input(), output: arg.output() },
  async run(sc, { input, output }) {
    const sales = sc.jsonFile(input).map((row) => Sale.parse(row));
    const totals = sales.map(({ item, cents }) => [basename(item), new Money(cents)]).reduceByKey((a, b) => a.plus(b)).mapValues(String);
    await totals.saveAsTextFile(output);
    return totals.collect();
  },
});
`,
  'vitest.test.ts': `import { test } from 'vitest';\n${IMPORTS}\ntest.each(['local[2]', 'inline'])('%s', ${BODY}, 60_000);`,
  'node.test.ts': `import { test } from 'node:test';\n${IMPORTS}
for (const master of ['local[2]', 'inline']) test(master, () => (${BODY})(master));`,
  'jest.test.ts': `${IMPORTS}
test.each(['inline'])('%s', ${BODY}, 60_000);
test('threads are refused', () => expect(() => new Context()).toThrow("master: 'inline'"));`,
  'babel.config.json':
    '{ "presets": [["@babel/preset-env", { "targets": { "node": "current" } }], "@babel/preset-typescript"] }',
  'script.js': `import { Context } from 'kindling';\nnew Context().range(3).count();`,
};

const user = userWith({ node: '26', npm: 11 }, tempFolder(FILES));

test.before(async (t) => {
  t.timeout(600_000);
  const packed = tempFolder();
  execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', packed], { cwd: root, stdio: 'pipe' });
  const tools = 'vitest@4 jest@30 @babel/preset-env@7 @babel/preset-typescript@7 zod@4';
  await user.mustRun(`npm install ${tools}`, join(packed, readdirSync(packed)[0]));
});

test.serial('Vitest, on threads and inline', async (t) => {
  t.is(JSON.parse(await user.mustRun('npx vitest run --reporter=json vitest.test.ts')).numPassedTests, 2);
});

test.serial('node:test, on threads and inline', async (t) => {
  t.regex(await user.mustRun('node --test --test-reporter=tap node.test.ts'), /^# pass 2$/m);
});

test.serial('Jest inline, whose coverage counts what only a task runs', async (t) => {
  const results = JSON.parse(await user.mustRun('npx jest jest.test.ts --json --coverage --coverageReporters=json'));
  t.is(results.numPassedTests, 2);
  const coverage = JSON.parse(readFileSync(join(user.cwd, 'coverage/coverage-final.json'), 'utf8'));
  t.false(Object.values(coverage[join(user.cwd, 'money.ts')].f).includes(0));
});

for (const format of ['cjs', 'esm']) {
  test.serial(`a bundler that took Kindling into a file of ${format} is named`, async (t) => {
    const file = format === 'cjs' ? 'bundle.cjs' : 'bundle.mjs';
    await user.mustRun(`npx esbuild script.js --bundle --platform=node --format=${format} --outfile=${file}`);
    t.regex((await user.run(`node ${file}`)).stderr, /^\w+: Kindling was bundled/m);
  });
}
