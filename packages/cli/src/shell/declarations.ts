// Node's REPL refuses an `import` statement, and a `const` that is typed a second time. So both become `var`.
import { type AnyNode, type ImportDeclaration, parse, type Pattern, type Program } from 'acorn';

/** The global through which the shell imports. It takes a specifier, and the names that must be there. */
export const IMPORT = '__kindlingImport';

/** A `var` of one of these names would replace Node's own. */
const nodesGlobals = new Set(Object.getOwnPropertyNames(globalThis));

type Edit = [start: number, end: number, text: string];

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => namesIn(one.type === 'Property' ? one.value : one));
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}

const keywordFor = (names: string[], otherwise: string): string =>
  names.some((name) => nodesGlobals.has(name)) ? otherwise : 'var';

function asAwait({ source, specifiers }: ImportDeclaration): string {
  const exported = specifiers.map((one) => {
    if (one.type !== 'ImportSpecifier') return one.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
    return one.imported.type === 'Identifier' ? one.imported.name : String(one.imported.value);
  });
  const module = `await ${IMPORT}(${source.raw}, ${JSON.stringify(exported.filter(Boolean))})`;
  const bindings = specifiers.map(({ local }, i) =>
    exported[i] === undefined ? local.name : `{ ${JSON.stringify(exported[i])}: ${local.name} }`,
  );
  if (bindings.length === 0) return `void (${module});`;
  const keyword = keywordFor(
    specifiers.map(({ local }) => local.name),
    'const',
  );
  return `${keyword} [${bindings}] = Array(${bindings.length}).fill(${module});`;
}

function editsOf(statement: AnyNode): Edit[] {
  const { start, end } = statement;
  switch (statement.type) {
    case 'ImportDeclaration':
      return [[start, end, asAwait(statement)]];
    case 'ExportNamedDeclaration':
      return statement.declaration ? [[start, statement.declaration.start, ''], ...editsOf(statement.declaration)] : [];
    case 'ClassDeclaration':
      return nodesGlobals.has(statement.id!.name)
        ? []
        : [
            [start, start, `var ${statement.id!.name} = `],
            [end, end, ';'],
          ];
    case 'VariableDeclaration': {
      const { kind, declarations } = statement;
      if (kind !== 'const' && kind !== 'let') return [];
      const unset = declarations.filter(({ init }) => !init).map(({ end }): Edit => [end, end, ' = undefined']);
      return [
        [
          start,
          start + kind.length,
          keywordFor(
            declarations.flatMap(({ id }) => namesIn(id)),
            kind,
          ),
        ],
        ...unset,
      ];
    }
    default:
      return [];
  }
}

/** Each `import()` outside a function. One within a function may run on a worker, and stays. */
function dynamicImports(node: AnyNode): Edit[] {
  if (/Function|Class/.test(node.type)) return [];
  if (node.type === 'ImportExpression' && !node.options) return [[node.start, node.start + 'import'.length, IMPORT]];
  return Object.values(node)
    .flat()
    .flatMap((child) => (typeof child?.type === 'string' ? dynamicImports(child) : []));
}

export function forRepl(code: string): string {
  let program: Program;
  try {
    program = parse(code, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    return code; // Such as an object, which the REPL knows how to read.
  }
  const edits = [...program.body.flatMap(editsOf), ...dynamicImports(program)].sort(([a], [b]) => a - b);
  return edits.reduceRight((text, [start, end, insert]) => text.slice(0, start) + insert + text.slice(end), code);
}
