// How files become partitions. The driver only lists and splits them; the workers read.
import { type InputFile, listFiles, splitFiles } from '@kindling/io';
import type { CsvPlan } from '@kindling/io/csv';
import type { Driver } from '../driver.ts';
import { type WholeFileForm, WholeFilesStep } from '../steps/source-steps.ts';
import type { Step } from '../task/step.ts';
import type { Layout, Lineage } from './lineage.ts';

/** A file, a folder, a glob, `-` for standard input, or a list of those. */
export type Path = string | readonly string[];

function layoutOf(files: InputFile[], shares: unknown[], step: Step): Layout {
  const inputPaths = files.map(({ path }) => path);
  return { partitions: shares.length, dependencies: [], step, inputPaths, dataFor: (partition) => shares[partition] };
}

export function textLayout(driver: Driver, path: Path, partitions: number | undefined, step: Step): Layout {
  const files = listFiles(path, driver.scratch);
  const multipleOf = driver.backend.parallelism;
  return layoutOf(files, splitFiles(files, partitions ?? driver.defaultPartitions, { multipleOf }), step);
}

/** Deals whole files into that many partitions, or gives each its own. */
export function wholeFilesLayout(driver: Driver, path: Path, as: WholeFileForm, partitions?: number): Layout {
  const files = listFiles(path, driver.scratch);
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

export function planTable(driver: Driver, files: InputFile[], { delimiter, columns, partitions }: CsvShape): CsvPlan {
  // Loaded when first needed, and synchronously because `getNumPartitions` is.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { planCsv } = require('@kindling/io/csv') as typeof import('@kindling/io/csv');
  const notice = (message: string): void => driver.emit({ type: 'notice', message });
  return planCsv(files, partitions ?? driver.defaultPartitions, { delimiter, columns, notice });
}

export function csvLayout(driver: Driver, path: Path, shape: CsvShape, step: Step): Layout {
  const files = listFiles(path, driver.scratch);
  return layoutOf(files, planTable(driver, files, shape).partitions, step);
}

export function inputPathsOf(last: Lineage): string[] {
  const nodes = new Set([last]);
  for (const node of nodes) for (const { parent } of node.layout.dependencies) nodes.add(parent);
  return [...nodes].flatMap(({ layout }) => layout.inputPaths ?? []);
}
