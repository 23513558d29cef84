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
    const start = startFromScriptName(name);
    const compiled = { file: toPath(name), line: Number(line), column: Number(column) };
    const site = start
      ? siteInFunction(start, { line: compiled.line - 1, column: compiled.column - 1 })
      : originalSiteOnDisk(compiled);
    return site === compiled ? frame : `${before}${site.file}:${site.line}:${site.column}${after}`;
  });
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
