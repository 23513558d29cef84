// All that `kindling` exports.
export { BadLine, Block, InputError, KindlingError, OutputError, RDD, SpillFile, TaskError, compareKeys, findColumn, formatRow, parseDecimal, writeFileWhole } from '@kindling/core';
export type { Accumulator, AccumulatorOptions, Broadcast, Cell, ContextOptions, CsvHeader, CsvOptions, CsvRow, CsvSaveOptions, Data, EngineEvent, Funnel, LineOptions, MapReduce, Merge, OperatorInfo, Pair, PartitionResult, Path, ReadOptions, RowPlace, SaveOptions, SourceLine, StageEnd, StageInfo, Stats, Task, TaskAttempt, TaskMetrics, TextChunk } from '@kindling/core';
export * from './arg.ts';
export { Context } from './context.ts';
export * from './job.ts';
