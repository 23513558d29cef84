import type { Analysis } from '../analyse/analysis.ts';
import { inserted } from '../format.ts';
import type { Capture } from './captures.ts';

/**
 * Captured values must be constants, or V8 cannot fold them into a hot loop. Yet two functions may capture each other.
 * A generator allows both: it yields the function first, and is given the constants once they all exist.
 */
export function factorySource(source: string, analysis: Analysis, captured: Capture[], wasSloppy: boolean): string {
  const early = captured.filter(({ early }) => early).map(({ name }) => name);
  const late = captured.filter(({ early }) => !early).map(({ name }) => name);
  const directive = analysis.sloppy || wasSloppy ? '' : '"use strict";';
  const keyword = analysis.outerNames.some(({ assignedAt }) => assignedAt) ? 'let' : 'const';
  const [open, close] = analysis.form === 'method' ? ['({', '})'] : ['(', ')'];
  const parameters = [inserted.privateAccess, ...early];
  return `(function* (${parameters}) {${directive} ${keyword} [${late}] = yield ${open}\n${source}\n${close}; })`;
}
