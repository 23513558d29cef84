import type { Node } from 'estree';
import type { Borrowed } from './analysis.ts';
import { walk } from './parse.ts';
import type { SourceText } from './source-text.ts';

/** Finds what a function takes from its surroundings that V8 does not list among its variables. */
export function findBorrowed(definition: Node, text: SourceText): Borrowed[] {
  const found: Borrowed[] = [];
  const note = (what: string, node: Node): void => {
    if (!text.isGone(node)) found.push({ what, at: text.position(text.start(node)) });
  };

  const isArrow = definition.type === 'ArrowFunctionExpression';
  walk(definition, (node, parent) => {
    if (node.type === 'ClassBody') return false;
    if (parent && (node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration')) return false;
    if (node.type === 'Super') note('super', node);
    if (isArrow && node.type === 'ThisExpression') note('this', node);
    if (isArrow && node.type === 'MetaProperty' && node.meta.name === 'new') note('new.target', node);
  });

  const declared = new Set<string>();
  const used: (Node & { name: string })[] = [];
  walk(definition, (node, parent) => {
    if (node.type !== 'PrivateIdentifier') return;
    if (parent?.type === 'PropertyDefinition' || parent?.type === 'MethodDefinition') declared.add(node.name);
    else used.push(node);
  });
  for (const node of used) if (!declared.has(node.name)) note(`#${node.name}`, node);
  return found;
}
