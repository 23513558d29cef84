export {
  BadLine,
  type Cell,
  type CellBatch,
  findColumn,
  formatRow,
  InputError,
  type LineSplitter,
  OutputError,
  parseDecimal,
  SpillFile,
  type TableFormat,
  type TableHead,
  writeFileWhole,
} from '@kindling/io';
export type { AccumulatorOptions } from './context/context.ts';
export type {
  CellOptions,
  CsvHeader,
  CsvOptions,
  FileDescription,
  JsonOptions,
  ParquetOptions,
} from './context/table-sources.ts';
export type { LineOptions, ReadOptions } from './context/text-sources.ts';
export { KindlingError } from './errors.ts';
export type {
  EngineEvent,
  OperatorInfo,
  SourceLine,
  StageEnd,
  StageInfo,
  TaskAttempt,
  TaskMetrics,
} from './model/events.ts';
export type { BarsFigure, Figure, FunnelFigure, PlotFigure, Slide, TableFigure } from './model/slides.ts';
export type { Path } from './rdd/file-layouts.ts';
export type { Pair } from './model/partitioner.ts';
export { TaskError } from './model/task-error.ts';
export type { Data } from './rdd/base.ts';
export type { MapReduce } from './rdd/keyed.ts';
export { RDD } from './rdd/rdd.ts';
export type { CsvSaveOptions, SaveOptions } from './rdd/saves.ts';
export type { Stats } from './rdd/statistics.ts';
export type { ContextOptions } from './model/settings.ts';
export type { Accumulator, Merge } from './shared/accumulator.ts';
export type { Broadcast } from './shared/broadcast.ts';
export type { Funnel } from './shared/funnel.ts';
export { perWorker, type PerWorker } from './shared/per-worker.ts';
export type { PartitionResult } from './steps/partition-steps.ts';
export type { CsvRow, RowPlace } from './steps/table-steps.ts';
export type { Task } from './model/step.ts';
export { Block } from './values/block.ts';
export { compareKeys } from './values/order.ts';
export { packRecord, unpackRecord } from './values/record-bytes.ts';
