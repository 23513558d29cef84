// The hot loops of the similarity join, in AssemblyScript. wasm/kernels.ts declares them to TypeScript.
export { appendTo, clear, freeAll, newBuffer, sizeOf, startOf } from './buffer';
export { sortEntries } from './radix-sort';
export { openOutbox, outboxIsFull, packParcel, parcelRows } from './outbox';
export { readNumber } from './read-number';
export { writeNumber } from './write-number';
export * from '../similarity/token-ordering/kernels/index';
export * from '../similarity/rid-pairs/kernels/index';
export * from '../similarity/record-join/kernels/index';
