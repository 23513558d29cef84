export {
  BadLine,
  type Cell,
  findColumn,
  formatRow,
  InputError,
  OutputError,
  parseDecimal,
  SpillFile,
  writeFileWhole,
} from '@kindling/io';
export type { TextChunk } from '@kindling/io';
export type { AccumulatorOptions } from './context/context.ts';
export type { CsvHeader, CsvOptions, LineOptions, ReadOptions } from './context/file-sources.ts';
export { KindlingError } from './errors.ts';
export type { EngineEvent, OperatorInfo, SourceLine, StageEnd, StageInfo, TaskAttempt, TaskMetrics } from './events.ts';
export type { Path } from './plan/file-layouts.ts';
export type { Pair } from './plan/partitioner.ts';
export { TaskError } from './plan/task-error.ts';
export type { Data } from './rdd/base.ts';
export type { MapReduce } from './rdd/keyed.ts';
export { RDD } from './rdd/rdd.ts';
export type { CsvSaveOptions, SaveOptions } from './rdd/saves.ts';
export type { Stats } from './rdd/statistics.ts';
export type { ContextOptions } from './settings.ts';
export type { Accumulator, Merge } from './shared/accumulator.ts';
export type { Broadcast } from './shared/broadcast.ts';
export type { Funnel } from './shared/funnel.ts';
export type { PartitionResult } from './steps/partition-steps.ts';
export type { CsvRow, RowPlace } from './steps/source-steps.ts';
export type { Task } from './task/step.ts';
export { Block } from './values/block.ts';
export { compareKeys } from './values/order.ts';
