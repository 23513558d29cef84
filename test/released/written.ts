import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readOutput } from '../support/command.ts';

/** The text of each file and each complete output under `folder`. A page counts by its name alone. */
export function written(folder: string, prefix = ''): Record<string, string> {
  const entries = readdirSync(folder).flatMap((name) => {
    const path = join(folder, name);
    if (statSync(path).isFile()) return [[prefix + name, name.endsWith('.html') ? '' : readFileSync(path, 'utf8')]];
    if (readdirSync(path).includes('_SUCCESS')) return [[prefix + name, readOutput(path)]];
    return Object.entries(written(path, `${prefix}${name}/`));
  });
  return Object.fromEntries(entries);
}
