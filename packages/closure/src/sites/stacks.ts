import { isUserFile } from '../places.ts';
import { siteInFunction, startFromScriptName } from './script-names.ts';
import { originalSite, originalSiteOnDisk, toPath, type Site } from './source-maps.ts';

/** Matches `at name (file:line:column)` and `at file:line:column`. */
const FRAME = /^(\s+at (?:async )?(?:.*? \((?=.*\)(?: \{)?$))?)(.+?):(\d+):(\d+)(\)?(?: \{)?)$/gm;
const FRAMES_KEPT = 20;

/** Notes who is calling. The function that it returns does the slow part: finding the user's own line. */
export function callSite(): () => Site | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = FRAMES_KEPT;
  Error.captureStackTrace(holder, callSite);
  const frames = holder.stack!;
  Error.prepareStackTrace = prepareStackTrace;
  Error.stackTraceLimit = stackTraceLimit;

  return () => {
    for (const frame of frames) {
      const file = toPath(frame.getFileName() ?? '');
      if (!file || !isUserFile(file)) continue;
      const site = originalSite({ file, line: frame.getLineNumber()!, column: frame.getColumnNumber()! });
      if (isUserFile(site.file)) return site;
    }
    return undefined;
  };
}

/** Rewrites a stack from a worker, or from a compiled job, to name source lines. Only the driver can do that. */
export function originalStack(stack: string): string {
  return stack.replace(FRAME, (frame, before: string, name: string, line: string, column: string, after: string) => {
    const site = sourceOfFrame(name, Number(line), Number(column));
    return site ? `${before}${site.file}:${site.line}:${site.column}${after}` : frame;
  });
}

/** Where a place in a running script was written. Undefined if that is the place itself. */
export function sourceOfFrame(script: string, line: number, column: number): Site | undefined {
  const start = startFromScriptName(script);
  if (start) return siteInFunction(start, { line: line - 1, column: column - 1 });
  const compiled = { file: toPath(script), line, column };
  const site = originalSiteOnDisk(compiled);
  return site === compiled ? undefined : site;
}

/** The first frame in the user's own code, of a stack that has been through `originalStack`. */
export function userFrame(stack: string): Site | undefined {
  for (const [, , name, line, column] of stack.matchAll(FRAME)) {
    const file = toPath(name);
    const isInFile = !/^(eval at |<anonymous>|wasm:|shipped-function)/.test(file);
    if (isInFile && isUserFile(file)) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
