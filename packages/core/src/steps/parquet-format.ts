import type { Step, StepTask } from '../model/step.ts';
import type { Batches } from '../values/batches.ts';
import { sizeOfAll } from '../values/size.ts';
import { readers } from './readers.ts';
import type { Content, Format } from './save-formats.ts';

type Parquet = ReturnType<typeof readers.parquet>;
type ColumnType = Parameters<Parquet['mergeTypes']>[0];

/** The type so far, widened for these records. */
function typeOf(batch: unknown[], soFar: ColumnType, task: StepTask): ColumnType {
  const { typeOfRecord } = readers.parquet();
  let i = 0;
  try {
    for (; i < batch.length; i++) soFar = typeOfRecord(soFar, batch[i]);
    return soFar;
  } catch (error) {
    throw task.failure(error, batch[i]);
  }
}

export class ColumnTypesStep implements Step<unknown, unknown> {
  compute([input]: Batches<unknown>[], task: StepTask): Batches<unknown> {
    let type: ColumnType;
    for (const batch of input) type = typeOf(batch, type, task);
    return type === undefined ? [] : [[type]];
  }
}

/** The type of all records, from those of the partitions. */
export function commonType(types: unknown[]): unknown {
  return (types as ColumnType[]).reduce((a, b) => readers.parquet().mergeTypes(a, b), undefined);
}

/** Encoding a group of rows takes several times the memory of its records. */
const SHARE_FOR_A_GROUP = 1 / 8;
const LARGEST_GROUP_BYTES = 32 * 2 ** 20;

export class ParquetFormat implements Format {
  private encoder?: InstanceType<Parquet['ParquetEncoder']>;
  private waiting: unknown[] = [];
  private waitingBytes = 0;

  constructor(
    private readonly type: unknown,
    private readonly compression?: 'gzip',
  ) {}

  start(): Content {
    this.encoder = new (readers.parquet().ParquetEncoder)(this.type as ColumnType, this.compression);
    return [];
  }

  encode(batch: unknown[], task: StepTask): Content {
    for (const record of batch) this.waiting.push(record);
    this.waitingBytes += sizeOfAll(batch);
    return this.waitingBytes < Math.min(LARGEST_GROUP_BYTES, task.memory * SHARE_FOR_A_GROUP) ? [] : [this.group()];
  }

  end(): Content {
    return [this.group().slice(), this.encoder!.end()];
  }

  private group(): Uint8Array {
    this.waitingBytes = 0;
    return this.encoder!.group(this.waiting.splice(0));
  }
}
