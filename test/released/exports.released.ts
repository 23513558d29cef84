// Every released export is still there, with a type that a released program can use.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import test from 'ava';
import ts from 'typescript';
import { root } from '../support/command.ts';
import { declarationsOf, ENTRIES, HANDLES, OPTIONS } from './declarations.ts';
import { checkOut, RELEASES } from './releases.ts';

const require = createRequire(import.meta.url);
const { exports: manifest } = require('../../package.json');
const paths = Object.fromEntries(
  Object.keys(ENTRIES).map((name) => [name, [join(root, manifest[name.replace('kindling', '.')].types)]]),
);

interface Export {
  name: string;
  isValue: boolean;
  /** How it is written as a type, with an argument for each parameter. Absent if it is only a value. */
  asType?: string;
  file: string;
}

function exportsOf(entry: string): Export[] {
  const program = ts.createProgram([entry], { ...OPTIONS, paths, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const released = program.getSourceFiles().filter(({ fileName }) => fileName.includes('.cache/released'));
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!).map((symbol) => {
    const { name } = symbol;
    const { flags, declarations } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const typeArguments = (declarations![0] as ts.InterfaceDeclaration).typeParameters?.map(({ constraint }) =>
      constraint ? 'any' : '[string, number]',
    );
    const asType = flags & ts.SymbolFlags.Type ? name + (typeArguments ? `<${typeArguments}>` : '') : undefined;
    const home = released.find(({ text }) => new RegExp(`class Released${name}\\b`).test(text));
    return { name, isValue: Boolean(flags & ts.SymbolFlags.Value), asType, file: home?.fileName ?? entry };
  });
}

/** Exported with `export type`, though they are classes. */
const TYPES_ONLY = ['Accumulator', 'Broadcast', 'Funnel', 'TextChunk'];

/** Their constructors were marked as internal, so only their static members are compared. */
const MADE_BY_KINDLING = ['RDD', 'TaskError'];

/** The compiler cannot match the type parameters of these functions by itself, so each gets a job's. */
const TAKE_A_JOB = ['job', 'runJob'];
const A_JOB = `{ a: import('kindling').Arg<string> }, { b: import('kindling').Arg<number> }, boolean`;

/** Lines that compile only if this export of `module` can stand in for the released one. */
function claimsAbout({ name, isValue, asType, file }: Export, module: string): string[] {
  const today = `import('${module}').`;
  const released = `import('${file.replace(/\.d\.ts$/, '.js')}').${HANDLES.includes(name) ? 'Released' : ''}`;
  const claims = [];
  if (isValue && !TYPES_ONLY.includes(name)) {
    const [is, was] = [today, released].map(
      (from) => `typeof ${from}${name}${TAKE_A_JOB.includes(name) ? `<${A_JOB}>` : ''}`,
    );
    claims.push(`(today: ${is}): ${MADE_BY_KINDLING.includes(name) ? `Omit<${was}, 'prototype'>` : was} => today;`);
  }
  if (asType && isValue) claims.push(`(today: ${today}${asType}): ${released}${asType} => today;`);
  // Users write some of these types and read others, so a type may have grown either way. No member may be lost.
  else if (asType) claims.push(`(lost: Lost<${released}${asType}, ${today}${asType}>): never => lost;`);
  return claims;
}

const LOST = `type Lost<Released, Today> =
  | Exclude<keyof Released, keyof Today>
  | ([Released] extends [Today] ? never : [Today] extends [Released] ? never : 'its type has changed');`;

for (const commit of RELEASES) {
  const folder = declarationsOf(commit);
  const modules = Object.entries(ENTRIES).map(([module, path]) => ({
    module,
    exports: exportsOf(join(folder, `${path}.d.ts`).replaceAll('\\', '/')),
  }));

  for (const { module, exports } of modules) {
    test(`${commit}: ${module} has every released value, for require and for import`, async (t) => {
      const values = exports.filter(({ name, isValue }) => isValue && !TYPES_ONLY.includes(name));
      t.true(values.length > 10);
      for (const today of [require(module), await import(module)]) {
        const missing = values.map(({ name }) => name).filter((name) => today[name] === undefined);
        t.deepEqual(missing, []);
      }
    });
  }

  test(`${commit}: the released types, methods and jobs compile against today's`, (t) => {
    const release = checkOut(commit, ['jobs', 'test/core/fixtures/typed.ts']);
    const claims = modules.flatMap(({ module, exports }) => exports.flatMap((one) => claimsAbout(one, module)));
    const mustFail = `// @ts-expect-error\n(lost: Lost<{ a: 1; b?: 1 }, { a: 1 }>): never => lost;`;
    writeFileSync(join(release, 'claims.ts'), [LOST, mustFail, ...claims, 'export {};'].join('\n'));

    const files = ts.sys.readDirectory(release, ['.ts'], ['node_modules']);
    const problems = ts.getPreEmitDiagnostics(ts.createProgram(files, { ...OPTIONS, paths, noEmit: true }));
    t.deepEqual(
      problems.map(({ file, start, messageText }) => {
        const line = file?.text.split('\n')[file.getLineAndCharacterOfPosition(start!).line];
        return `${file?.fileName}: ${line}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
      }),
      [],
    );
  });
}
