export { words } from './words.ts';
export * from './geometry/index.ts';
