// How files become partitions. The driver only lists and splits them; the workers read.
import { type InputFile, type PlanOptions, splitFiles, type TableFormat, withEncoding } from '@kindling/io';
import type { Driver } from '../scheduler/driver.ts';
import { findFiles } from '../model/remote-files.ts';
import { type WholeFileForm, WholeFilesStep } from '../steps/source-steps.ts';
import { formOf, readers } from '../steps/readers.ts';
import type { Step } from '../model/step.ts';
import type { Layout, Lineage } from '../model/lineage.ts';

/** A file, a folder, a glob, `-` for standard input, or a list of those. */
export type Path = string | readonly string[];

function layoutOf(files: InputFile[], shares: unknown[], step: Step): Layout {
  const inputPaths = files.map(({ path }) => path);
  return { partitions: shares.length, dependencies: [], step, inputPaths, dataFor: (partition) => shares[partition] };
}

interface TextShape {
  partitions?: number;
  encoding?: string;
}

export function filesOf(driver: Driver, path: Path, { encoding }: TextShape): InputFile[] {
  return withEncoding(findFiles(driver, path), encoding);
}

export function textLayout(driver: Driver, path: Path, shape: TextShape, step: Step): Layout {
  const files = filesOf(driver, path, shape);
  const multipleOf = driver.backend.parallelism;
  return layoutOf(files, splitFiles(files, shape.partitions ?? driver.defaultPartitions, { multipleOf }), step);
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

export const noticesTo = (driver: Driver) => (message: string) => driver.emit({ type: 'notice', message });

export type TableShape = TextShape & Pick<PlanOptions, 'delimiter' | 'header' | 'columns' | 'wholeRows'>;

export function tableLayout(driver: Driver, path: Path, format: TableFormat, shape: TableShape, step: Step): Layout {
  const files = filesOf(driver, path, shape);
  const options = { ...shape, notice: noticesTo(driver), multipleOf: driver.backend.parallelism };
  return layoutOf(files, formOf(format).plan(files, shape.partitions ?? driver.defaultPartitions, options), step);
}

export function jsonLayout(driver: Driver, path: Path, shape: TextShape & { elements?: boolean }, step: Step): Layout {
  const files = filesOf(driver, path, shape);
  const options = { elements: shape.elements, notice: noticesTo(driver), multipleOf: driver.backend.parallelism };
  return layoutOf(files, readers.json().planValues(files, shape.partitions ?? driver.defaultPartitions, options), step);
}

export function inputPathsOf(last: Lineage): string[] {
  const nodes = new Set([last]);
  for (const node of nodes) for (const { parent } of node.layout.dependencies) nodes.add(parent);
  return [...nodes].flatMap(({ layout }) => layout.inputPaths ?? []);
}
