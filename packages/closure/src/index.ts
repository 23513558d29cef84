// A function and what it captures, to bytes and back.
//
//   analyse/  reads a function's source: which outer names does it use?
//   pack/     asks V8 for the values of those names, and flattens the graph into a list of parts (format.ts)
//   unpack/   rebuilds the parts on a worker
//   modules/  compiles a module of the user's, for a worker to load what cannot be copied
//   instances/  numbers the user's classes and opens their private fields, so that records can be instances
//   sites/    leads from a stack frame back to the user's own line
export { classWithId, idOfFieldFunction, isDriver, usersClassOf } from './instances/class-ids.ts';
export { type PrivateState, privateStateOf } from './instances/private-fields.ts';
export { readingInBulk, writingInBulk } from './instances/through-inspector.ts';
export { rememberAnalysesIn } from './pack/analyses.ts';
export { warmUp } from './pack/inspector.ts';
export { pack, type Packed, type PackOptions } from './pack/pack.ts';
export { Unsendable } from './pack/unsendable.ts';
export type { Site } from './sites/source-maps.ts';
export { callSite, originalStack, sourceOfFrame, userFrame } from './sites/stacks.ts';
export { unpack, type UnpackOptions } from './unpack/unpack.ts';
export { createImport } from './loaders.ts';
