import { BadLine, type Context, findColumn, parseDecimal, type RDD, UsageError } from 'kindling';
import { RowBuffer, type Rows, showRows } from 'kindling/joins';

const BLOCK_ROWS = 4096;
/** Stands for an empty cell, so that its row still has a number. */
const EMPTY = NaN;

interface Reading {
  /** Whether each value is to print as `row<TAB>value`. Rows are numbered from 1, below the header. */
  labelled: boolean;
  skipBadLines: boolean;
}

/** The numbers in one column of a table, cached in blocks. Empty cells are left out, with a notice. */
export async function readColumn(sc: Context, path: string, wanted: string, reading: Reading): Promise<RDD<Rows>> {
  const { labelled, skipBadLines } = reading;
  const { header, decimalComma } = await sc.csvHeader(path);
  const column = findColumn(header, [wanted]);
  if (column === undefined) {
    const known = header.length > 0 ? `Its columns are ${header.join(', ')}.` : 'It is empty.';
    throw new UsageError(`${path} has no column '${wanted}'. ${known}`);
  }

  const parseCell = (cell: string): number => {
    const value = parseDecimal(cell, decimalComma);
    if (!Number.isNaN(value)) return value;
    if (cell.trim() === '') return EMPTY;
    throw new BadLine(`${column} must be a finite number or empty`);
  };
  const cells = sc.parseCsv(path, (row) => parseCell(row[column]), { columns: [column], skipBadLines });

  const empties = sc.accumulator(0, 'empty cells');
  const rowsAbove = labelled ? await rowsAboveEachPartition(cells.cache()) : undefined;
  const blocks = cells
    .mapPartitions((values, { partition }) => blocksOf(values, rowsAbove?.[partition], () => empties.add(1)))
    .showAs(showRows)
    .cache();

  await blocks.count();
  cells.unpersist();
  const { value: count } = empties;
  if (count > 0) sc.notice(`Left out ${count} ${count === 1 ? 'row' : 'rows'} whose ${column} is empty.`);
  return blocks;
}

async function rowsAboveEachPartition(cells: RDD<number>): Promise<number[]> {
  const counts = await cells
    .mapPartitions((values) => {
      let count = 0;
      for (const iterator = values[Symbol.iterator](); !iterator.next().done;) count++;
      return [count];
    })
    .collect();
  let above = 0;
  return counts.map((count) => (above += count) - count);
}

function* blocksOf(values: Iterable<number>, rowsAbove: number | undefined, onEmpty: () => void): Iterable<Rows> {
  const buffer = new RowBuffer(1);
  const numbers = new Float64Array(1);
  let row = rowsAbove ?? 0;
  for (const value of values) {
    row++;
    if (Number.isNaN(value)) {
      onEmpty();
      continue;
    }
    numbers[0] = value;
    buffer.add(numbers);
    if (rowsAbove !== undefined) buffer.label(Buffer.from(`${row}\t${value}`));
    if (buffer.count === BLOCK_ROWS) yield buffer.take();
  }
  if (buffer.count > 0) yield buffer.take();
}
