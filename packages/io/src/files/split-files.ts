import type { InputFile } from './list-files.ts';

/** The lines of a file that begin at a byte in `start..end`, without `end`. Plain data. */
export interface Split {
  file: InputFile;
  start: number;
  end: number;
}

export interface SplitOptions {
  /** More partitions are made so that none is larger, apart from compressed files. Default 32 MB. */
  maxBytes?: number;
  /** When `maxBytes` adds partitions, their number is rounded up to a multiple of this, such as the threads. */
  multipleOf?: number;
  /** Tells the files that, like compressed ones, can be read only from their start. */
  isWhole?(file: InputFile): boolean;
}

/** Text grows about this much when it is decompressed. */
const COMPRESSION_RATIO = 4;

/**
 * Lays the files end to end and cuts them into `minPartitions` or more stretches of equal length. A compressed file can be
 * read only from its start, so it goes whole to the stretch that holds its middle. A partition may be empty.
 */
export function splitFiles(files: readonly InputFile[], minPartitions: number, options: SplitOptions = {}): Split[][] {
  const { maxBytes = 32 * 2 ** 20, multipleOf = 1 } = options;
  const isWhole = (file: InputFile): boolean => file.compression !== undefined || (options.isWhole?.(file) ?? false);
  const total = files.reduce((sum, file) => sum + weightOf(file), 0);
  const useful = files.reduce((sum, file) => sum + (isWhole(file) ? 1 : Math.ceil(file.size / maxBytes)), 0);
  const needed = Math.min(Math.ceil(total / maxBytes), useful);
  const count = needed > minPartitions ? Math.ceil(needed / multipleOf) * multipleOf : Math.max(1, minPartitions);
  const endOf = (partition: number): number => Math.ceil((total * (partition + 1)) / count);

  const partitions = Array.from({ length: count }, (): Split[] => []);
  let partition = 0;
  let fileStart = 0;
  for (const file of files) {
    let start = 0;
    do {
      const anchor = fileStart + (isWhole(file) ? weightOf(file) / 2 - 1 : start);
      while (partition < count - 1 && endOf(partition) <= anchor) partition++;
      const end =
        isWhole(file) || partition === count - 1 ? file.size : Math.min(file.size, endOf(partition) - fileStart);
      partitions[partition].push({ file, start, end });
      start = end;
    } while (start < file.size);
    fileStart += weightOf(file);
  }
  return partitions;
}

function weightOf(file: InputFile): number {
  return file.compression ? file.size * COMPRESSION_RATIO : file.size;
}
