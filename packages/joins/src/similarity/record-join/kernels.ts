import type { Handle } from '../../wasm/kernels.ts';

/** The exports of kernels/, where each is explained. */
export interface RecordJoinKernels {
  openLabels(firstRid: number, count: number): Handle;
  indexLabels(from: number, rid: number): void;
  sendPairs(from: number, bounds: Handle, byA: boolean): void;
  labelAndSendPairs(pairs: Handle, from: number, bounds: Handle): number;
  sortPairs(pairs: Handle, count: number): void;
  writePairs(text: Handle, csv: boolean, distances: boolean, lines: boolean, shown: number): number;
  copyPairs(rows: Handle): number;
}
