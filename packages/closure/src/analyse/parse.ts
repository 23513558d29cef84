import { parse, tokenizer, type Options } from 'acorn';
import type { Class, Function as FunctionNode, Node, Program, Property } from 'estree';

export interface Parsed {
  program: Program;
  definition: FunctionNode | Class;
  /** Set for `name() {}`, which is valid only inside an object. */
  method?: Property;
  sloppy: boolean;
  /** The length of the text that was put before the source. */
  shift: number;
}

const options: Options = {
  ecmaVersion: 'latest',
  ranges: true,
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** Parses what `Function.prototype.toString` gives. The wrapping function makes `new.target` legal in an arrow. */
export function parseFunction(source: string): Parsed {
  let failure: unknown;
  for (const sloppy of [false, true]) {
    for (const isMethod of [false, true]) {
      const before = `${sloppy ? '' : '"use strict";'}(function(){(${isMethod ? '{' : ''}`;
      // A private method's name is not valid in an object.
      const text = isMethod ? source.replace(/^((?:async|get|set)?[\s*]*)#/, '$1_') : source;
      try {
        const program = parse(`${before}${text}\n${isMethod ? '}' : ''})})`, options) as unknown as Program;
        const inner = lastExpression((lastExpression(program) as FunctionNode).body);
        const method = inner.type === 'ObjectExpression' ? (inner.properties[0] as Property) : undefined;
        const definition = (method?.value ?? inner) as FunctionNode | Class;
        return { program, definition, method, sloppy, shift: before.length };
      } catch (error) {
        failure ??= error;
      }
    }
  }
  throw failure;
}

function lastExpression(block: object): Node {
  return (block as { body: { expression: Node }[] }).body.at(-1)!.expression;
}

export function offsetOfFirstParenthesis(text: string): number {
  for (const token of tokenizer(text, options)) if (token.type.label === '(') return token.start;
  return 0;
}

/** Visits every node, parents first. A visitor that returns false is not shown the node's children. */
export function walk(node: Node, visit: (node: Node, parent?: Node) => boolean | void, parent?: Node): void {
  if (visit(node, parent) === false) return;
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === 'string') walk(child, visit, node);
  }
}
