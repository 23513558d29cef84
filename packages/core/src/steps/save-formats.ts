// How records become the bytes of a part.
import { type Cell, formatRow } from '@kindling/io';
import { KindlingError } from '../errors.ts';
import type { StepTask } from '../model/step.ts';
import { Block } from '../values/block.ts';
import { isPlainObject, kindOf } from '../values/kinds.ts';
import { objectFileEnd, objectFileFrame, objectFileStart } from '../values/object-file.ts';

export type Content = (string | Uint8Array)[];

/** It writes one part at a time: `start`, `encode` for each batch, and `end`. */
export interface Format {
  /** @param followsAnother Whether the part will be joined to the end of another. */
  start?(followsAnother: boolean): Content;
  encode(batch: unknown[], task: StepTask): Content;
  end?(): Content;
}

function linesOf(batch: unknown[], task: StepTask, spell: (record: unknown) => string): string {
  let text = '';
  let i = 0;
  try {
    for (; i < batch.length; i++) text += `${spell(batch[i])}\n`;
    return text;
  } catch (error) {
    throw task.failure(error, batch[i]);
  }
}

/** JSON that loses nothing in silence, where `JSON.stringify` would write a Map as `{}` and NaN as `null`. */
function strictJson(record: unknown): string {
  if (record === undefined) throw new KindlingError('JSON cannot hold undefined.');
  return JSON.stringify(record, (_, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) throw new KindlingError(`JSON cannot hold ${value}.`);
    const isOpaque =
      typeof value === 'object' && value !== null && (value instanceof Promise || Symbol.iterator in value);
    if ((isOpaque && !Array.isArray(value)) || ['function', 'symbol', 'bigint'].includes(typeof value)) {
      throw new KindlingError(
        `JSON cannot hold ${kindOf(value)}. Map it to an array or a string, or use saveAsObjectFile.`,
      );
    }
    return value;
  });
}

function fieldOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Date) return value.toISOString();
  const spellsItself = !Array.isArray(value) && !isPlainObject(value) && value.toString !== Object.prototype.toString;
  return spellsItself ? String(value) : strictJson(value);
}

/** A record as a line of text: an array's fields are separated by tabs, and what is nested is JSON. */
export function lineOf(record: unknown): string {
  if (typeof record === 'string') return record;
  return Array.isArray(record) ? record.map(fieldOf).join('\t') : fieldOf(record);
}

const textOf = (record: unknown): unknown => (record instanceof Block ? record.columns.text : undefined);

export class TextFormat implements Format {
  encode(batch: unknown[], task: StepTask): Content {
    if (!batch.some((record) => record instanceof Block)) return [linesOf(batch, task, lineOf)];
    return batch.map((record) => {
      const text = textOf(record);
      return text instanceof Uint8Array ? text : linesOf([record], task, lineOf);
    });
  }
}

export class JsonFormat implements Format {
  encode(batch: unknown[], task: StepTask): Content {
    return [linesOf(batch, task, strictJson)];
  }
}

export class CsvFormat implements Format {
  constructor(
    private readonly columns: string[] | undefined,
    private readonly delimiter: string,
    private readonly guardFormulas: boolean,
  ) {}

  start(followsAnother: boolean): Content {
    return this.columns && !followsAnother ? [`${this.rowOf(this.columns)}\n`] : [];
  }

  encode(batch: unknown[], task: StepTask): Content {
    // A row of one empty cell is quoted, or it would read as a blank line.
    return [linesOf(batch, task, (record) => this.rowOf(this.cellsOf(record).map(cellOf)) || '""')];
  }

  private rowOf(cells: Cell[]): string {
    return formatRow(cells, this.delimiter, { guardFormulas: this.guardFormulas });
  }

  private cellsOf(record: unknown): unknown[] {
    const { columns = [] } = this;
    if (Array.isArray(record)) return record;
    if (typeof record !== 'object' || record === null || record instanceof Date) return [record];
    const stray = Object.keys(record).find((name) => !columns.includes(name));
    if (stray === undefined) return columns.map((name) => Object.getOwnPropertyDescriptor(record, name)?.value);
    throw new KindlingError(`The table has no column '${stray}'. Name them all with { columns: [...] }.`);
  }
}

const cellOf = (value: unknown): Cell =>
  typeof value === 'object' && value !== null ? fieldOf(value) : (value as Cell);

export class ObjectFormat implements Format {
  start(): Content {
    return objectFileStart();
  }

  encode(batch: unknown[]): Content {
    return objectFileFrame(batch);
  }

  end(): Content {
    return objectFileEnd();
  }
}
