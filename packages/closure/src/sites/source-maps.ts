import { readFileSync } from 'node:fs';
import { findSourceMap, SourceMap } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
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

export function toPath(name: string): string {
  return name.startsWith('file://') ? fileURLToPath(name) : name;
}

/** Leads from a place in running code to its source, whether a loader such as tsx compiled it or a build did. */
export function originalSite(site: Site): Site {
  if (!isAbsolute(site.file) || isKindlingBundle(site.file)) return site;
  const base = pathToFileURL(site.file);
  const map = findSourceMap(site.file);
  return map ? lookUp(site, { map, base }) : originalSiteOnDisk(site);
}

/** Uses only a map that the file itself names. That is safe for a site that Node may have mapped already. */
export function originalSiteOnDisk(site: Site): Site {
  if (!isAbsolute(site.file) || isKindlingBundle(site.file)) return site;
  if (!mappings.has(site.file)) mappings.set(site.file, readMapping(site.file));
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

function readMapping(file: string): Mapping | undefined {
  try {
    const address = [...readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)].at(-1)?.[1].trim();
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
