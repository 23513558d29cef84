import type { Flag, Handle } from '../../wasm/kernels.ts';

/** The exports of kernels/, where each is explained. */
export interface RidPairKernels {
  setMeasure(measure: number, s: number, withWeights: boolean): void;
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
  setTranslation(ranks: Handle, rids: Handle, firstRid: number): void;
  rankRecords(from: number): void;
  rankByRarity(records: Handle, rarity: Handle): void;
  rankWithWeights(records: Handle, weights: Handle): void;
  setShares(shares: Handle, partitions: number, byRecord: boolean): void;
  routeRecords(from: number): void;

  setJoin(d: number, best: number, twoSides: boolean, eachPairOnce: boolean): void;
  setGroup(group: number, slice: number, slices: number): void;
  indexRecords(records: Handle, secondSet: number, pairs: Handle, room: number): void;
  findMorePairs(): Flag;
  outcomeCount(outcome: number): number;

  openHeaps(count: number, best: number): void;
  bytesInHeaps(): number;
  emptyHeaps(pairs: Handle, enough: number): Flag;
  sendPartners(from: number, partitions: number): void;
  keepPartners(pairs: Handle, partitions: number): void;

  prefixOfRow(row: number, indexing: boolean): number;
  sizeOfSetInRow(row: number): number;
  overlapOf(a: number, b: number): number;
  similarityOfRows(a: number, b: number): number;
  leastOverlapFor(s: number, n: number): number;
  overlapNeededFor(s: number, n: number, m: number): number;
}
