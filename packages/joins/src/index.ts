// `kindling/joins`. The reference is made from public.ts alone.
export * from './public.ts';
export * from './released.ts';
/** @internal */
export * as tasks from './tasks.ts';
