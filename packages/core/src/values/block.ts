/**
 * A record that holds many rows as columns of typed arrays: the tuned path.
 *
 * A shuffle, cache or broadcast writes the columns once, as raw bytes, to memory that all threads share. Readers
 * get views of that memory, so **a block that you receive is read-only**. A generator is not resumed until the
 * block that it yielded has been handed on, so the columns may be views of a buffer that it uses again.
 *
 * @example
 * ```ts
 * const blocks = sc.range(0, 4).glom().map((ids) => new Block(ids.length, { ids: Int32Array.from(ids) }));
 * await blocks.shuffle(() => 0, 1).flatMap((block) => block.columns.ids).collect(); // => [0, 1, 2, 3]
 * ```
 */
export class Block<Columns extends object = Record<string, unknown>> {
  constructor(
    readonly rows: number,
    /** Typed arrays, and small plain fields such as the partition that the block is meant for. */
    readonly columns: Columns,
  ) {}
}
