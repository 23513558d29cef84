import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** One path in a workspace's `exports`. Each becomes a file in `dist/`, loaded only when it is first imported. */
export interface Entry {
  specifier: string;
  source: string;
  bundleName: string;
}

export function readManifest(folder: string): Record<string, Record<string, string> | undefined> {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

export const entries: Entry[] = readdirSync(join(root, 'packages')).flatMap((name) => {
  const folder = join(root, 'packages', name);
  return Object.entries(readManifest(folder).exports ?? {}).map(([path, source]) => ({
    specifier: `@kindling/${name}${path.slice(1)}`,
    source: join(folder, source),
    bundleName: `${name}${path.slice(1).replaceAll('/', '-')}`,
  }));
});

const PUBLIC_NAMES: Record<string, string> = {
  kindling: '@kindling/api',
  'kindling/tables': '@kindling/tables',
  'kindling/joins': '@kindling/joins',
};

export function entryFor(specifier: string): Entry | undefined {
  return entries.find((entry) => entry.specifier === (PUBLIC_NAMES[specifier] ?? specifier));
}
