// Reads a function's source. This is a bundle of its own, because the parser is large and a second run needs none.
import type { Class, Function as FunctionNode } from 'estree';
import type { Analysis } from './analysis.ts';
import { findBorrowed } from './borrowed.ts';
import { constructorOf, cutComputedKeys, cutDefinitionCode, openPrivateMembers } from './classes.ts';
import { findOuterNames } from './outer-names.ts';
import { offsetOfFirstParenthesis, parseFunction } from './parse.ts';
import { SourceText } from './source-text.ts';

export function analyse(source: string): Analysis {
  const parsed = parseFunction(source);
  const { definition, method, sloppy } = parsed;
  const text = new SourceText(source, parsed.shift);
  const isClass = definition.type === 'ClassExpression';

  if (isClass) cutDefinitionCode(definition, text);
  const computedKeys = isClass ? cutComputedKeys(definition, text) : undefined;
  // A method's key is of no use away from its object, and may be an expression.
  if (method?.computed) text.replace(method.key, '0');
  else if (method && source[text.start(method.key)] === '#') text.replace(method.key, '_');

  const borrowed = findBorrowed(definition, text);
  const outerNames = findOuterNames(parsed, text);
  const privateMembers = isClass ? openPrivateMembers(definition, text) : undefined;
  return {
    form: isClass ? 'class' : method ? 'method' : 'function',
    edited: text.edited === source ? undefined : text.edited,
    sloppy,
    anchor: text.position(anchorOffset(definition, text)),
    outerNames,
    borrowed,
    computedKeys,
    privateMembers,
  };
}

/** V8 locates a function at its parameters, and a class at those of its constructor if it has one. */
function anchorOffset(definition: FunctionNode | Class, text: SourceText): number {
  const located = definition.type === 'ClassExpression' ? constructorOf(definition) : definition;
  if (located?.type !== 'FunctionExpression') return 0;
  const start = text.start(located);
  return start + offsetOfFirstParenthesis(text.original.slice(start));
}
