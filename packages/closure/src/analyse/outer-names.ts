import { analyze } from 'eslint-scope';
import type { Node } from 'estree';
import { inserted } from '../format.ts';
import type { OuterName } from './analysis.ts';
import { walk, type Parsed } from './parse.ts';
import type { SourceText } from './source-text.ts';

interface Use {
  name: string;
  node: Node;
  assigns?: boolean;
  early?: boolean;
}

/** Finds the outer names of a function. `import()` and `import.meta` are rewritten to be two more of them. */
export function findOuterNames({ program, definition }: Parsed, text: SourceText): OuterName[] {
  const parents = new Map<Node, Node | undefined>();
  walk(definition, (node, parent) => void parents.set(node, parent));

  const scopes = analyze(program, { ecmaVersion: 2022, optimistic: true, ignoreEval: true, fallback: 'iteration' });
  const uses: Use[] = scopes
    .acquire(definition)!
    .through.filter(({ identifier }) => identifier.name !== 'undefined' && !text.isGone(identifier as Node))
    .map((reference) => ({
      name: reference.identifier.name,
      node: reference.identifier as Node,
      assigns: reference.isWrite(),
      early: reference.from.type === 'class' && reference.from.block === definition,
    }));

  for (const node of parents.keys()) {
    if (text.isGone(node)) continue;
    if (node.type === 'ImportExpression') {
      text.overwrite(text.start(node), text.start(node) + 'import'.length, inserted.import);
      uses.push({ name: inserted.import, node });
    } else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      text.replace(node, inserted.importMeta);
      uses.push({ name: inserted.importMeta, node });
    }
  }

  return [...new Set(uses.map(({ name }) => name))].map((name) => {
    const own = uses.filter((use) => use.name === name);
    const assignment = own.find(({ assigns }) => assigns);
    const members = own.map(({ node }) => memberRead(node, parents.get(node)));
    const texts = own.flatMap(({ node }) => textArgument(node, parents.get(node)) ?? []);
    return {
      name,
      at: text.position(text.start(own[0].node)),
      assignedAt: assignment && text.position(text.start(assignment.node)),
      members: members.every((member) => member !== undefined)
        ? Object.fromEntries(members.map((member, i) => [member, text.position(text.start(own[i].node))]))
        : undefined,
      calledWith: texts.length > 0 ? [...new Set(texts)] : undefined,
      early: own.some(({ early }) => early) || undefined,
    };
  });
}

function memberRead(node: Node, parent: Node | undefined): string | undefined {
  if (parent?.type !== 'MemberExpression' || parent.object !== node) return undefined;
  if (parent.computed) return stringLiteral(parent.property);
  return parent.property.type === 'Identifier' ? parent.property.name : undefined;
}

function textArgument(node: Node, parent: Node | undefined): string | undefined {
  if (node.type === 'ImportExpression') return stringLiteral(node.source);
  return parent?.type === 'CallExpression' && parent.callee === node ? stringLiteral(parent.arguments[0]) : undefined;
}

function stringLiteral(node: Node | undefined): string | undefined {
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}
