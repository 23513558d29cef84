// The public API, which `kindling` exports again.
export * from './public.ts';

// For back ends and views.
export { type InputFile, type PendingOutput, readRange, type Scratch } from '@kindling/io';
export type * from './backend.ts';
export { BaseContext } from './context/context.ts';
export type { StartBackend } from './driver.ts';
export { describeOperator, formatSite } from './plan/task-error.ts';
export { useRemoteFiles } from './remote-files.ts';
export { MEMORY_SHARES, type Settings } from './settings.ts';
export type { FailureReport } from './task/failure.ts';
export { runTask } from './task/run-task.ts';
export type * from './trace/data.ts';
export { alignedUp, copyPieces, type FramePieces, lengthOf } from './values/frames.ts';
export { formatBytes, preview } from './values/preview.ts';

export * as internals from './internals.ts';
