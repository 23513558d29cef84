export { readAndRemember } from './origins.ts';
export * from './show.ts';
