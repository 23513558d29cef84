import type { Analysis } from '../analyse/analysis.ts';
import { inserted } from '../format.ts';
import type { Capture } from './captures.ts';

interface Traits {
  name: string;
  wasSloppy: boolean;
  /** Whether a worker keeps it from task to task, and gives it its variables anew for each. */
  isKept: boolean;
}

/**
 * Two functions may capture each other. So a generator yields the function first, and is given its variables once they
 * all exist. They are `var`: with `let` or `const`, each read would check that they are set, which slows a hot loop.
 */
export function factorySource(source: string, analysis: Analysis, captured: Capture[], traits: Traits): string {
  const early = captured.filter(({ early }) => early).map(({ name }) => name);
  const late = captured.filter(({ early }) => !early).map(({ name }) => name);
  const directive = analysis.sloppy || traits.wasSloppy ? '' : '"use strict";';
  const [open, close] = analysis.form === 'method' ? ['({', '})'] : naming(traits.name);
  const parameters = [inserted.privateAccess, ...early];
  const again = traits.isKept ? `for (;;) [${late}] = yield;` : '';
  return `(function* (${parameters}) {${directive} var [${late}] = yield ${open}\n${source}\n${close}; ${again} })`;
}

/** A profile shows the name that the parser gave to a function, and an arrow gets one from the field that holds it. */
function naming(name: string): [open: string, close: string] {
  return /^(?!__proto__$)[\w$]+$/.test(name) ? [`({ "${name}":`, `})["${name}"]`] : ['(', ')'];
}
