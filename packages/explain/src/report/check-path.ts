import { accessSync, constants, existsSync, openSync, closeSync, readSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { OutputError, possibleInputAt } from '@kindling/core';
import { OPENING } from './html.ts';

/**
 * Refuses a report that could not be written or would replace something else. Call it before the run, to fail early,
 * and again before writing, when all that the job reads is known.
 */
export function checkReportPath(path: string): void {
  const refuse = (cause: string): never => {
    throw new OutputError(`Cannot write the report to ${path || "''"}: ${cause}.`);
  };
  const input = possibleInputAt(path);
  if (input !== undefined) refuse(`that would replace the input ${input}. Name another file`);
  let nearest = resolve(path);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const stats = statSync(nearest);
  if (nearest !== resolve(path)) {
    if (!stats.isDirectory()) refuse(`${nearest} is not a folder`);
  } else if (stats.isDirectory()) {
    refuse('it is a folder. Name a file, such as report.html');
  } else if (stats.isFile() && stats.size > 0 && !/\.html?$/i.test(path) && !isReport(path)) {
    refuse('that would replace a file which is no report. Name a file that ends in .html');
  }
  try {
    accessSync(nearest, constants.W_OK);
  } catch {
    refuse(`${nearest} may not be written to`);
  }
}

function isReport(path: string): boolean {
  const start = Buffer.alloc(OPENING.length);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  return start.toString() === OPENING;
}
