// What a stage's plan is made of, and what operators' own functions call. Whatever a bundle exports is sent to the
// workers as a name; anything else would be sent as source.
export * from './model/partitioner.ts';
export { fieldsOf, inFolder } from './rdd/saves.ts';
export { plus } from './shared/accumulator.ts';
export * from './shared/funnel.ts';
export { PerWorker as PerWorkerValue } from './shared/per-worker.ts';
export * from './steps/async-steps.ts';
export * from './steps/combine-steps.ts';
export * from './steps/group-step.ts';
export * from './steps/join-step.ts';
export { KeySampleStep } from './steps/key-sample-step.ts';
export * from './steps/parquet-format.ts';
export * from './steps/partition-steps.ts';
export { mergeTallies } from './steps/read-tally.ts';
export * from './steps/record-steps.ts';
export * from './steps/save-formats.ts';
export * from './steps/save-steps.ts';
export * from './steps/sort-step.ts';
export * from './steps/source-steps.ts';
export * from './steps/table-steps.ts';
export * from './values/best.ts';
export * from './values/key-index.ts';
export { MethodsByValue } from './values/map-by-value.ts';
export { copyOf } from './values/msgpack.ts';
export * from './values/random.ts';
export * from './values/summaries.ts';
