import { instantiateKernels, type KernelExports } from '../wasm/load.ts';

/** See kernels/. */
export interface VectorKernels extends KernelExports {
  freeAll(): void;
  newBuffer(capacity: number): number;
  clear(buffer: number): void;
  appendTo(buffer: number, bytes: number): number;
  readVector(at: number, dimensions: number, to: number): number;
  openSearch(vectors: number, count: number, dimensions: number, leastCosine: number): void;
  loadCandidates(vectors: number, count: number): void;
  searchQueries(first: number, end: number): void;
}

export type Offer = (query: number, candidate: number, cosine: number) => number;

let kernels: VectorKernels | undefined;
let currentOffer: Offer | undefined;

/** This thread's instance, emptied. It is used again because a dropped one holds its memory until it is collected. */
export function vectorKernels(offer?: Offer): VectorKernels {
  const host: { offer: Offer } = { offer: (query, candidate, cosine) => currentOffer!(query, candidate, cosine) };
  kernels ??= instantiateKernels<VectorKernels>('vectors', { host });
  kernels.freeAll();
  currentOffer = offer;
  return kernels;
}

/** Replaces what a buffer of the kernels holds, and gives its address. */
export function fill(kernels: VectorKernels, buffer: number, data: Uint8Array | Float32Array): number {
  kernels.clear(buffer);
  const address = kernels.appendTo(buffer, data.byteLength);
  new Uint8Array(kernels.memory.buffer).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), address);
  return address;
}
