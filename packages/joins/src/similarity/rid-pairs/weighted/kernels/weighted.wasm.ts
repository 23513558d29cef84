// The join of weighted sets within one group. ../join-bags.ts declares these to TypeScript.
export { appendTo, clear, freeAll, newBuffer, sizeOf, startOf } from '../../../../kernels/buffer';
export { findMorePairs, indexBags, survivorsOf } from './sweep';
