import type { Flag, Handle } from '../../wasm/kernels.ts';

/** The exports of kernels/, where each is explained. */
export interface RidPairKernels {
  probingPrefix(length: number, s: number): number;
  indexingPrefix(length: number, s: number): number;
  setGrid(
    cellWidth: number,
    globe: boolean,
    tileCells: number,
    columnShift: number,
    rowShift: number,
    buckets: number,
  ): void;
  columnOf(x: number, y: number): number;
  rowOf(y: number): number;
  bucketOf(column: number, row: number): number;
  distanceBetween(ax: number, ay: number, bx: number, by: number): number;
  rankAndSort(terms: number, length: number, ranks: number): void;
  setPlan(s: number, shares: Handle, partitions: number): void;
  routeRecords(from: number, ranks: Handle, rids: Handle, firstRid: number): void;
  openVerifier(pairs: Handle, d: number, firstSlice: number, slice: number, eachPairOnce: boolean): void;
  indexRecords(records: Handle, secondSet: number, slice: number, slices: number): void;
  findMorePairs(): Flag;
  outcomeCount(outcome: number): number;
}
