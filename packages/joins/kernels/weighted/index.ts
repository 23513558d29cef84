// The join of weighted sets within one group. src/weighted/join-bags.ts declares these to TypeScript.
export { appendTo, clear, freeAll, newBuffer, sizeOf, startOf } from '../join/buffer';
export { findMorePairs, indexBags, survivorsOf } from './sweep';
