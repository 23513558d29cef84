// The public API, which `kindling` exports again.
export * from './public.ts';

// For the back ends, the command and the views.
export {
  checkOutput,
  compressionOf,
  firstStranger,
  type FolderEntry,
  type InputFile,
  localPath,
  PART,
  type PartOptions,
  partPath,
  MAGIC_BYTES,
  type PendingOutput,
  possibleInputAt,
  protectInputs,
  readRange,
  type Scratch,
  splitPaths,
  spoolPipes,
  TextChunk,
} from '@kindling/io';
export type * from './model/backend.ts';
export { BaseContext } from './context/context.ts';
export { unknownOptions } from './context/unknown-arguments.ts';
export type { StartBackend } from './scheduler/driver.ts';
export { describeOperator, formatSite } from './model/task-error.ts';
export { useRemoteFiles } from './model/remote-files.ts';
export { MEMORY_SHARES, type Settings } from './model/settings.ts';
export type { FailureReport } from './model/failure.ts';
export { runTaskInPlace } from './task/in-place.ts';
export { runTask } from './task/run-task.ts';
export type * from './model/trace-data.ts';
export type * from './model/tracing.ts';
export type * from './model/stage-plan.ts';
export type { Route, Show, Step } from './model/step.ts';
export type { Emit } from './model/events.ts';
export type { Batches } from './values/batches.ts';
export { hashKey } from './values/hash.ts';
export { isPlainObject } from './values/kinds.ts';
export { alignedUp, copyPieces, type FramePieces, lengthOf, piecesToWrite } from './values/frames.ts';
export { formatBytes, preview } from './values/preview.ts';

export * from './internals.ts';
