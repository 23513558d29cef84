import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BadLine, InputError, type Context, type RDD } from 'kindling';
import { parseId } from './cells.ts';
import { counted } from './messages.ts';
import { findTable, readListings } from './tables.ts';

/** Each listing's description, under the name of the document that it belongs to. */
export type Descriptions = RDD<[document: string, description: string]>;

/** `HARBOUR` and `Harbour` are one neighbourhood. */
export function foldName(name: string): string {
  return name.replace(/\s+/g, ' ').toUpperCase().toLowerCase();
}

export async function descriptionsById(sc: Context, folder: string, skipBadLines: boolean): Promise<Descriptions> {
  const table = await findTable(sc, folder, 'listings', ['id', 'description']);
  return readListings(sc, table, (row) => row.description, skipBadLines);
}

export async function descriptionsByNeighbourhood(
  sc: Context,
  folder: string,
  skipBadLines: boolean,
): Promise<Descriptions> {
  const sideTable = join(folder, 'listings_ids_with_neighborhoods.tsv');
  const all = existsSync(sideTable)
    ? (await descriptionsById(sc, folder, skipBadLines))
        .leftOuterJoin(await readSideTable(sc, sideTable, skipBadLines))
        .map(([, [description, neighbourhood]]): [string, string] => [neighbourhood ?? '', description])
    : await readOwnColumn(sc, folder, skipBadLines);
  const nowhere = await all.filter(([neighbourhood]) => neighbourhood === '').count();
  if (nowhere > 0) sc.notice(`Left out ${counted(nowhere, 'listing')} with no neighbourhood.`);
  return all.filter(([neighbourhood]) => neighbourhood !== '');
}

async function readOwnColumn(sc: Context, folder: string, skipBadLines: boolean): Promise<Descriptions> {
  const table = await findTable(sc, folder, 'listings', ['id', 'neighbourhood_cleansed', 'description']);
  const listings = await readListings<[string, string]>(
    sc,
    table,
    (row) => [row.neighbourhood_cleansed.trim(), row.description],
    skipBadLines,
  );
  return listings.values();
}

function parseSideLine(line: string): [id: string, neighbourhood: string] {
  const [, id, name] = /^\s*([^\t]+)\t([^\t]*)\s*$/.exec(line) ?? [];
  if (id === undefined) throw new BadLine('expected an id, a tab and a neighbourhood');
  const unquoted = (cell: string): string => /^\s*"(.*)"\s*$/.exec(cell)?.[1].replaceAll('""', '"') ?? cell;
  return [parseId(unquoted(id)), unquoted(name).trim()];
}

/** Lines of id<TAB>neighbourhood, with or without a header. */
async function readSideTable(sc: Context, path: string, skipBadLines: boolean): Promise<RDD<[string, string]>> {
  const namesById = sc
    .parseLines(path, parseSideLine, { skipBadLines, isHeader: (line) => !/^[\s"]*\d/.test(line) })
    .groupByKey()
    .mapValues((names) => [...new Map(Array.from(names, (name) => [foldName(name), name])).values()]);
  const conflicts = namesById.filter(([, names]) => names.length > 1);
  for (const [id, [first, second]] of await conflicts.takeOrdered(1)) {
    const fault = `${path} puts the listing ${id} both in ${first} and in ${second}.`;
    if (!skipBadLines) throw new InputError(fault);
    sc.notice(`${fault} Kept the first neighbourhood of ${counted(await conflicts.count(), 'such listing')}.`);
  }
  return namesById.mapValues(([name]) => name);
}
