// Compiles the module of the user's that makes a value, for a worker to load in place of a copy of that value.
// This is a bundle of its own, because it needs the compiler, and few jobs need it.
import { readFileSync } from 'node:fs';
import type { Site } from '../sites/source-maps.ts';
import { bundleModule, type ModuleBundle } from './bundle-module.ts';
import { sourceOfName } from './source-of-name.ts';

export { withOwnPlace } from './own-place.ts';

export interface LoadableValue extends ModuleBundle {
  /** Leads from the module's exports to the value. */
  path: string[];
}

export interface Search {
  found?: LoadableValue;
  /** Whether the file has variables that the driver may have changed, which loading it again would not repeat. */
  hasVariables: boolean;
}

/** How to load the value of the name that stands at this place in the user's source. */
export async function findLoadable({ file, line, column }: Site, member: string | undefined): Promise<Search> {
  const text = readFileSync(file, 'utf8');
  const row = text.split(/\r\n|[\n\r\u2028\u2029]/)[line - 1] ?? '';
  // A compiler may point at either half of `schemas.Row`.
  const owner = /([\p{ID_Continue}$]+)\.$/u.exec(row.slice(0, column - 1))?.[1];
  const name = /^[\p{ID_Continue}$]+/u.exec(row.slice(column - 1))?.[0];
  if (!name) return { hasVariables: true };
  const { source, hasVariables } = await sourceOfName(file, text, owner ?? name);
  if (!source) return { hasVariables };
  const inner = owner ? name : source.isNamespace ? member : undefined;
  const path = inner === undefined ? source.path : [...source.path, inner];
  return { found: { ...(await bundleModule(source.code, file)), path }, hasVariables };
}
