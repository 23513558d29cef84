import { isAbsolute, relative } from 'node:path';
import { UsageError } from 'kindling';
import type { InputOptions } from './options.ts';

/** Refuses flags that mean nothing together, before any work is done. */
export function checkFlags(options: InputOptions): void {
  const { output, groups, unmatched, keepStages, show = [] } = options;
  if (groups !== undefined && options.with !== undefined) {
    throw new UsageError('--groups is for a join of one file with itself, so it does not go with --with.');
  }
  if (show.length > 0 && options.format !== 'csv')
    throw new UsageError('--show adds columns, so it needs --format csv.');
  for (const role of ['Id', 'Text', 'X', 'Y'] as const) {
    if (options.with !== undefined || !options[`with${role}`]?.length) continue;
    throw new UsageError(`--with-${role.toLowerCase()} names a column of the second file, so it needs --with.`);
  }
  if (options.rowIds && (options.id ?? options.withId) !== undefined) {
    throw new UsageError('--row-ids numbers the records, so it does not go with --id or --with-id.');
  }

  const replaced = { 'the output': output, '--groups': groups, '--unmatched': unmatched };
  for (const [inner, path] of Object.entries({ '--keep-stages': keepStages, ...replaced }).reverse()) {
    for (const [outer, folder] of Object.entries(replaced)) {
      if (inner === outer || path === undefined || folder === undefined || !isWithin(path, folder)) continue;
      throw new UsageError(`${inner} needs a folder outside ${outer}, which is replaced as a whole.`);
    }
  }
}

function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.($|[\\/])/.test(way) && !isAbsolute(way);
}
