import type { Analysis } from '../analyse/analysis.ts';
import { inserted } from '../format.ts';
import type { Capture } from './captures.ts';

/**
 * Two functions may capture each other. So a generator yields the function first, and is given its variables once they
 * all exist. They are `var`: with `let` or `const`, each read would check that they are set, which slows a hot loop.
 */
export function factorySource(
  source: string,
  analysis: Analysis,
  captured: Capture[],
  wasSloppy: boolean,
  isClass: boolean,
): string {
  const early = captured.filter(({ early }) => early).map(({ name }) => name);
  const late = captured.filter(({ early }) => !early).map(({ name }) => name);
  const directive = analysis.sloppy || wasSloppy ? '' : '"use strict";';
  const [open, close] = analysis.form === 'method' ? ['({', '})'] : ['(', ')'];
  const parameters = [inserted.privateAccess, ...early];
  const again = isClass ? `for (;;) [${late}] = yield;` : '';
  return `(function* (${parameters}) {${directive} var [${late}] = yield ${open}\n${source}\n${close}; ${again} })`;
}
