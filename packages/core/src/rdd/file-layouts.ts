// How files become partitions. The driver only lists and splits them; the workers read.
import { type InputFile, splitFiles } from '@kindling/io';
import type { CsvHeader } from '@kindling/io/csv';
import type { Driver } from '../scheduler/driver.ts';
import { findFiles } from '../model/remote-files.ts';
import { type WholeFileForm, WholeFilesStep } from '../steps/source-steps.ts';
import type { Step } from '../model/step.ts';
import type { Layout, Lineage } from '../model/lineage.ts';

/** A file, a folder, a glob, `-` for standard input, or a list of those. */
export type Path = string | readonly string[];

function layoutOf(files: InputFile[], shares: unknown[], step: Step): Layout {
  const inputPaths = files.map(({ path }) => path);
  return { partitions: shares.length, dependencies: [], step, inputPaths, dataFor: (partition) => shares[partition] };
}

export function textLayout(driver: Driver, path: Path, partitions: number | undefined, step: Step): Layout {
  const files = findFiles(driver, path);
  const multipleOf = driver.backend.parallelism;
  return layoutOf(files, splitFiles(files, partitions ?? driver.defaultPartitions, { multipleOf }), step);
}

/** Deals whole files into that many partitions, or gives each its own. */
export function wholeFilesLayout(driver: Driver, path: Path, as: WholeFileForm, partitions?: number): Layout {
  const files = findFiles(driver, path);
  const count = Math.max(1, Math.min(partitions ?? Infinity, files.length));
  const startOf = (partition: number): number => Math.floor((partition * files.length) / count);
  const shares = Array.from({ length: count }, (_, partition) =>
    files.slice(startOf(partition), startOf(partition + 1)),
  );
  return layoutOf(files, shares, new WholeFilesStep(as));
}

export interface CsvShape {
  /** `,` `;` or a tab. By default it is found from the file. */
  delimiter?: string;
  /** Keeps only these columns, which is faster. */
  columns?: string[];
  partitions?: number;
}

/** Loaded when first needed, and synchronously because `getNumPartitions` is. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const csv = (): typeof import('@kindling/io/csv') => require('@kindling/io/csv');

const noticesTo = (driver: Driver) => (message: string) => driver.emit({ type: 'notice', message });

export function tableHeader(driver: Driver, path: Path, delimiter?: string): CsvHeader {
  return csv().readCsvHeader(findFiles(driver, path), { delimiter, notice: noticesTo(driver) });
}

export function csvLayout(
  driver: Driver,
  path: Path,
  { delimiter, columns, partitions }: CsvShape,
  step: Step,
): Layout {
  const files = findFiles(driver, path);
  const options = { delimiter, columns, notice: noticesTo(driver), multipleOf: driver.backend.parallelism };
  return layoutOf(files, csv().planCsv(files, partitions ?? driver.defaultPartitions, options).partitions, step);
}

export function inputPathsOf(last: Lineage): string[] {
  const nodes = new Set([last]);
  for (const node of nodes) for (const { parent } of node.layout.dependencies) nodes.add(parent);
  return [...nodes].flatMap(({ layout }) => layout.inputPaths ?? []);
}
