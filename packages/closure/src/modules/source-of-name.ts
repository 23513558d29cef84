// Cuts out of a file the statements that make one of its top-level names: an import or, for a constant that a call
// makes, such as a schema, its declaration and those that it needs. Nothing else in the file runs on the worker.
import { parse } from 'acorn';
import { transform } from 'esbuild';
import { analyze, type Scope } from 'eslint-scope';
import type { ImportDeclaration, Node, Program, VariableDeclarator } from 'estree';
import { loaderFor } from './own-place.ts';

export interface NameSource {
  /** An ES module. */
  code: string;
  /** Leads from its exports to the name's value. */
  path: string[];
  /** Whether the name stands for a whole module. */
  isNamespace: boolean;
}

/** With these, a declaration could give another value on the worker. */
const UNREPEATABLE = /\b(process|Date|performance|crypto|Math\.random)\b/;
/** Arrays and instances are mostly changed later, and loading the declaration again would lose that. */
const REPEATABLE = ['CallExpression', 'Literal', 'TemplateLiteral', 'ArrowFunctionExpression', 'FunctionExpression'];

export async function sourceOfName(
  file: string,
  text: string,
  name: string,
): Promise<{ source?: NameSource; hasVariables: boolean }> {
  const { code } = await transform(text, { loader: loaderFor(file) });
  const program = parse(code, { ecmaVersion: 'latest', sourceType: 'module', ranges: true }) as unknown as Program;
  const scopes = analyze(program, { ecmaVersion: 2022, sourceType: 'module', fallback: 'iteration' }).scopes as Scope[];
  const top = scopes[1];
  const hasVariables = top.variables.some(({ references }) => references.some((use) => use.isWrite() && !use.init));
  // The compiler may have numbered a name that hides another.
  const isNamesake = (other: string): boolean => other.startsWith(name) && /^\d*$/.test(other.slice(name.length));
  const isHidden = scopes.slice(2).some(({ variables }) => variables.some((variable) => isNamesake(variable.name)));
  const [definition] = top.set.get(name)?.defs ?? [];
  if (!definition || isHidden) return { hasVariables };
  if (definition.type === 'ImportBinding')
    return { source: importOf(definition.node, definition.parent), hasVariables };

  const statements = definition.type === 'Variable' ? statementsFor(name, program, top) : undefined;
  const slice = statements?.map(({ range }) => code.slice(...range!)).join('\n');
  if (slice === undefined || UNREPEATABLE.test(slice)) return { hasVariables };
  const { id, init } = definition.node as VariableDeclarator;
  const isNamespace = id.type === 'Identifier' && /^require\([^)]*\)$/.test(code.slice(...init!.range!));
  return { source: { code: `${slice}\nexport { ${name} as wanted };`, path: ['wanted'], isNamespace }, hasVariables };
}

/** The same code for every export of a module, so that a worker loads that module once. */
function importOf(specifier: ImportDeclaration['specifiers'][number], { source }: ImportDeclaration): NameSource {
  const code = `export * as wanted from ${JSON.stringify(source.value)};`;
  if (specifier.type === 'ImportNamespaceSpecifier') return { code, path: ['wanted'], isNamespace: true };
  const imported = specifier.type === 'ImportSpecifier' ? specifier.imported : { name: 'default' };
  return { code, path: ['wanted', 'name' in imported ? imported.name : String(imported.value)], isNamespace: false };
}

/** Undefined if running them again might not give what the driver has. */
function statementsFor(name: string, program: Program, top: Scope): Node[] | undefined {
  const statementAt = (node: Node): Node => program.body.find(({ range }) => range![1] >= node.range![1])!;
  const needed = new Set([top.set.get(name)!]);
  const statements = new Set<Node>();
  for (const { defs, references } of needed) {
    const [{ type, node }] = defs;
    if (type === 'Variable' && !REPEATABLE.includes(node.init?.type ?? '')) return undefined;
    // A top-level statement such as `client.connect();` is part of making it.
    const isChanged = references.some((use) =>
      use.isWrite()
        ? !use.init
        : use.from === top && statementAt(use.identifier as Node).type === 'ExpressionStatement',
    );
    if (isChanged && type !== 'ImportBinding') return undefined;
    const statement = statementAt(node);
    statements.add(statement);
    if (type === 'ImportBinding') continue;
    for (const variable of top.variables) {
      if (variable.references.some((use) => statementAt(use.identifier as Node) === statement)) needed.add(variable);
    }
  }
  return program.body.filter((statement) => statements.has(statement));
}
