// Asking V8 for a script's file is slow, and only an error needs it. So a worker compiles each function under a name
// that says where it starts in which script of the driver's, and the driver looks that up if the name ever comes back.
import type { Position } from '../analyse/analysis.ts';
import { fileOfScript, type ScriptPosition } from '../pack/inspector.ts';
import { originalSite, type Site } from './source-maps.ts';

export function scriptNameFor(start: ScriptPosition | undefined): string {
  return start ? `shipped-function-${start.scriptId}-${start.line}-${start.column}` : 'shipped-function';
}

export function startFromScriptName(name: string): ScriptPosition | undefined {
  const match = /^shipped-function-(\d+)-(-?\d+)-(-?\d+)$/.exec(name);
  return match ? { scriptId: match[1], line: Number(match[2]), column: Number(match[3]) } : undefined;
}

/** The source of a position within a function that begins at `start`. */
export function siteInFunction(start: ScriptPosition, { line, column }: Position): Site {
  return originalSite({
    file: fileOfScript(start.scriptId) || '<anonymous>',
    line: start.line + line + 1,
    column: (line === 0 ? start.column : 0) + column + 1,
  });
}
