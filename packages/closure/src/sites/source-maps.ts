import { readFileSync } from 'node:fs';
import { findSourceMap, SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { sourceMapUrlOf } from '../pack/inspector.ts';
import { isKindlingBundle } from '../places.ts';

/** A place in a file. Lines and columns count from 1, as in a stack trace. */
export interface Site {
  file: string;
  line: number;
  column: number;
}

interface Mapping {
  map: SourceMap;
  /** What the map's sources are relative to. */
  base: URL;
}

const mappings = new Map<string, Mapping | undefined>();
const mappingsInMemory = new Map<string, Mapping | undefined>();

export function toPath(name: string): string {
  return name.startsWith('file://') ? fileURLToPath(name) : name;
}

/** For a script that only workers run. Its sources are absolute paths. */
export function rememberSourceMap(script: string, payload: object): void {
  mappings.set(script, { map: new SourceMap(payload as SourceMapPayload), base: pathToFileURL(script) });
}

/** Leads from a place in running code to its source, whether a loader such as tsx compiled it or a build did. */
export function originalSite(site: Site): Site {
  if (!isAbsolute(site.file) || isKindlingBundle(site.file)) return site;
  const base = pathToFileURL(site.file);
  const map = findSourceMap(site.file);
  if (map) return lookUp(site, { map, base });
  const onDisk = originalSiteOnDisk(site);
  if (onDisk !== site) return onDisk;
  // Vitest and Jest run a compiled text under the name of its source, and only V8 knows its map.
  if (!mappingsInMemory.has(site.file))
    mappingsInMemory.set(
      site.file,
      readMapping(site.file, () => sourceMapUrlOf(site.file)),
    );
  const mapping = mappingsInMemory.get(site.file);
  return mapping ? lookUp(site, mapping) : site;
}

/** Uses only a map that the file itself names. That is safe for a site that Node may have mapped already. */
export function originalSiteOnDisk(site: Site): Site {
  if (isAbsolute(site.file) && !isKindlingBundle(site.file) && !mappings.has(site.file)) {
    mappings.set(
      site.file,
      readMapping(site.file, () => addressIn(site.file)),
    );
  }
  const mapping = mappings.get(site.file);
  return mapping ? lookUp(site, mapping) : site;
}

function lookUp(site: Site, { map, base }: Mapping): Site {
  const entry = map.findEntry(site.line - 1, site.column - 1);
  if (!('originalSource' in entry) || !entry.originalSource) return site;
  const source = entry.originalSource;
  const file = isAbsolute(source) ? source : toPath(new URL(source, base).href);
  return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

function addressIn(file: string): string | undefined {
  return [...readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)].at(-1)?.[1].trim();
}

function readMapping(file: string, findAddress: () => string | undefined): Mapping | undefined {
  try {
    const address = findAddress();
    if (!address) return undefined;
    const inline = /^data:[^,]*;base64,(.*)/.exec(address)?.[1];
    const location = new URL(inline ? '' : address, pathToFileURL(file));
    const payload = JSON.parse(inline ? Buffer.from(inline, 'base64').toString() : readFileSync(location, 'utf8'));
    const base = payload.sourceRoot ? new URL(payload.sourceRoot.replace(/\/?$/, '/'), location) : location;
    return { map: new SourceMap(payload), base };
  } catch {
    return undefined; // Without its map, the compiled place is the best that we have.
  }
}
