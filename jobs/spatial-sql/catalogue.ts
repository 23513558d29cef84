// The tables that --table names.
import { UsageError } from 'kindling';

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
