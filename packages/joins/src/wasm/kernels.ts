import type { RidPairKernels } from '../similarity/rid-pairs/kernels.ts';
import type { KernelExports } from './load.ts';

/** The address of a Buffer in the kernels' memory, or 0 for none. */
export type Handle = number;
/** WebAssembly gives a boolean as a number. */
export type Flag = 0 | 1;

/** The exports of kernels/join.wasm.ts, where each is explained. */
export interface Kernels extends KernelExports, RidPairKernels {
  newBuffer(capacity: number): Handle;
  appendTo(buffer: Handle, bytes: number): number;
  startOf(buffer: Handle): number;
  sizeOf(buffer: Handle): number;
  clear(buffer: Handle): void;
  freeAll(): void;
  sortEntries(entries: number, count: number): void;
  openOutbox(capacity: number): Handle;
  outboxIsFull(): Flag;
  packParcel(parcel: Handle): number;
  parcelRows(): number;

  openDictionary(partition: number, bytes: number): Handle;
  termCount(): number;
  closeDictionary(): void;
  emptyDictionary(): void;
  readNumber(at: number): number;
  openReader(records: Handle, labels: Handle, withLines: boolean): void;
  readPlacedLines(text: Handle, from: number, largestX: number, largestY: number): number;
  readPlainLines(text: Handle, from: number): number;
  addFields(fields: Handle, x: number, y: number): void;
  recordsRead(): number;
  idsAscend(): Flag;
  addIdKeys(labels: Handle, side: number, partition: number, index: number): void;
  sendKeys(from: number, bounds: Handle, boundEnds: Handle): void;
  numberTerms(rows: Handle, fewest: number, counts: Handle, words: Handle): void;
  numberIds(rows: Handle, labels: Handle, repeats: Handle): number;
  idsOfFirstSide(): number;

  openLabels(firstRid: number, count: number): Handle;
  indexLabels(from: number, rid: number): void;
  sendPairs(from: number, bounds: Handle): void;
  labelAndSendPairs(pairs: Handle, from: number, bounds: Handle): number;
  sortPairs(pairs: Handle): void;
  writePairs(text: Handle, csv: boolean, distances: boolean, lines: boolean): number;
  writeNumber(to: number, value: number): number;
}
