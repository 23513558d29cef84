export { carry } from './input/rdd-source.ts';
