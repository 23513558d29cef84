// A time counts only when the outputs agree.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** The file itself, or the parts of a folder in order. */
function partsOf(output: string): string[] {
  if (!statSync(output).isDirectory()) return [output];
  const parts = readdirSync(output).filter((name) => name.startsWith('part-'));
  return parts.sort().map((name) => join(output, name));
}

export function linesOf(output: string): string[] {
  return partsOf(output).flatMap((part) => readFileSync(part, 'utf8').split('\n').slice(0, -1));
}

export function countLines(output: string): number {
  let count = 0;
  for (const part of partsOf(output)) {
    const bytes = readFileSync(part);
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) count++;
  }
  return count;
}

function digestOf(output: string): string {
  return partsOf(output)
    .reduce((hash, part) => hash.update(readFileSync(part)), createHash('sha256'))
    .digest('hex');
}

export function checkAgreement(what: string, agrees: boolean): void {
  if (!agrees) throw new Error(`The outputs differ: ${what}.`);
}

export function checkSameBytes(a: string, b: string): void {
  checkAgreement(`${a} and ${b}`, digestOf(a) === digestOf(b));
}

/** The same lines in any order, as far as `alike` can tell. */
export function checkSameLines(a: string, b: string, alike = (x: string, y: string): boolean => x === y): void {
  const [ours, theirs] = [a, b].map((output) => linesOf(output).sort());
  checkAgreement(`${a} and ${b}`, ours.length === theirs.length && ours.every((line, i) => alike(line, theirs[i])));
}
