// Tracing watches real records go through a real run, for the views. It only looks: the steps get the same batches
// and call the user's functions as often as without it. Unless a view is watching, this package is not loaded.
//
//   tracer.ts       the driver's half: it tells each stage where the traced records of earlier stages will arrive
//   task-tracer.ts  the worker's half: it puts a tap after each step, and notes where the traced records are sent
//   links.ts        for each kind of step, which inputs an output came from
export { RunTracer, type TraceOptions } from './tracer.ts';
// Exported so that it travels to the workers as a name.
export { TappingTracer } from './task-tracer.ts';
