// The tables that --table names, and what they hold.
import { type Context, parseDecimal, UsageError } from 'kindling';
import { fieldsOf, type Figure, POINT, RECTANGLE } from 'kindling/joins';

/** So many lines have a say in what a table holds, so that one bad line at the top does not decide it. */
const LINES_ASKED = 15;

export function parseTable(word: string): [name: string, path: string] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(word) ?? [];
  if (path === undefined) throw new Error(`expected NAME=FILE, but got '${word}'.`);
  return [name.toLowerCase(), path];
}

export function filesByName(tables: [name: string, path: string][]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [name, path] of tables) {
    if (files.has(name)) throw new UsageError(`--table names ${name} twice.`);
    files.set(name, path);
  }
  return files;
}

/** Whether a file holds points or rectangles, by its first lines. It is undefined if no line is either. */
export async function figureIn(sc: Context, path: string): Promise<Figure | undefined> {
  const figures = await sc
    .textFile(path)
    .map((line) => fieldsOf(line))
    .filter((fields) => fields.every((field) => Number.isFinite(parseDecimal(field))))
    .map((fields) => fields.length)
    .filter((length): length is Figure => length === POINT || length === RECTANGLE)
    .take(LINES_ASKED);
  return figures.find((figure) => 2 * figures.filter((other) => other === figure).length >= figures.length);
}
