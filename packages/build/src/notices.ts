import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readManifest, root } from './workspaces.ts';

/** The licences of the libraries among these bundled files, which must travel with their code. */
export function licenceNotices(bundledFiles: string[]): string {
  const folders = new Set(bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  return [...folders]
    .sort()
    .map((relative) => {
      const folder = join(root, relative);
      const { name, license } = readManifest(folder);
      const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
      return `${name} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
    })
    .join(`\n${'-'.repeat(80)}\n`);
}
