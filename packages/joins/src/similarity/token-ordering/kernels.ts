import type { Flag, Handle } from '../../wasm/kernels.ts';

/** The exports of kernels/, where each is explained. */
export interface TokenOrderingKernels {
  openDictionary(partition: number, bytes: number): Handle;
  termCount(): number;
  closeDictionary(): void;
  emptyDictionary(): void;
  openReader(records: Handle, labels: Handle, tokens: number): void;
  readPlacedLines(text: Handle, from: number, keepLines: boolean, largestX: number, largestY: number): number;
  readPlainLines(text: Handle, from: number, keepLines: boolean): number;
  readRows(text: Handle, bounds: Handle, places: Handle, from: number, texts: number, shown: number): number;
  addFields(text: Handle, numbers: Handle, lines: Handle): Flag;
  recordsRead(): number;
  recordsWithoutTerms(): number;
  lastAscendingId(): Handle;
  addIdKeys(labels: Handle, side: number, partition: number, index: number): void;
  sendKeys(from: number, bounds: Handle, boundEnds: Handle): number;
  numberTerms(rows: Handle, fewest: number, counts: Handle, words: Handle): void;
  numberIds(rows: Handle, labels: Handle, repeat: Handle): number;
  idsOfFirstSide(): number;
}
