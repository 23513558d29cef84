// What the command needs to read its own command line, and a job's.
export { arg } from './arg.ts';
export * from './parse.ts';
export * from './prepare-paths.ts';
export * from './signature.ts';
export * from './usage-error.ts';
