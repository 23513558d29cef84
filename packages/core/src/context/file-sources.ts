// The RDDs that a context makes of whole files.
import { optionalPartitions } from '../rdd/base.ts';
import { type Path, wholeFilesLayout } from '../rdd/file-layouts.ts';
import type { RDD } from '../rdd/rdd.ts';
import { TableSources } from './table-sources.ts';

export abstract class FileSources extends TableSources {
  /**
   * A pair of name and text for each file. The text is decoded as for `textFile`, and keeps its own line ends.
   *
   * @example
   * ```ts
   * writeFileSync('poem.txt', 'one\ntwo\n');
   * await sc.wholeTextFiles('po*.txt').collect(); // => [['poem.txt', 'one\ntwo\n']]
   * ```
   */
  wholeTextFiles(path: Path, partitions?: number): RDD<[name: string, text: string]> {
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    return this.source('wholeTextFiles', () => wholeFilesLayout(this.driver, path, 'text', count));
  }

  /**
   * A pair of name and bytes for each file. A compressed file is decompressed.
   *
   * @example
   * ```ts
   * writeFileSync('three.bin', Uint8Array.of(0, 1, 2));
   * await sc.binaryFiles('three.bin').mapValues((bytes) => bytes.length).collect(); // => [['three.bin', 3]]
   * ```
   */
  binaryFiles(path: Path, partitions?: number): RDD<[name: string, bytes: Buffer]> {
    const count = optionalPartitions(partitions) ?? this.driver.defaultPartitions;
    return this.source('binaryFiles', () => wholeFilesLayout(this.driver, path, 'bytes', count));
  }

  /**
   * `binaryFiles` for files too large to hold: each is a partition, of pieces of a megabyte in order.
   *
   * @example
   * ```ts
   * writeFileSync('large.bin', new Uint8Array(2 ** 20 + 5));
   * await sc.binaryChunks('large.bin').map(([name, bytes]) => bytes.length).collect(); // => [2 ** 20, 5]
   * ```
   */
  binaryChunks(path: Path): RDD<[name: string, bytes: Buffer]> {
    return this.source('binaryChunks', () => wholeFilesLayout(this.driver, path, 'pieces'));
  }

  /**
   * The records that `saveAsObjectFile` or `checkpoint` wrote, with a partition for each part unless fewer are asked for.
   *
   * @example
   * ```ts
   * await sc.parallelize([new Date(0)]).saveAsObjectFile('dates');
   * await sc.objectFile<Date>('dates').collect(); // => [new Date(0)]
   * ```
   */
  objectFile<T = unknown>(path: Path, partitions?: number): RDD<T> {
    optionalPartitions(partitions);
    return this.source('objectFile', () => wholeFilesLayout(this.driver, path, 'objects', partitions));
  }
}
