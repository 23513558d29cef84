// The hot loops of the similarity join, in AssemblyScript. src/kernels.ts declares them to TypeScript.
export { appendTo, clear, freeAll, newBuffer, sizeOf, startOf } from './buffer';
export { sortEntries } from './radix-sort';
export { openOutbox, outboxIsFull, packParcel, parcelRows } from './outbox';

// Token ordering
export { closeDictionary, emptyDictionary, openDictionary, termCount } from './dictionary';
export { readNumber } from './read-number';
export { addFields, idsAscend, openReader, readPlacedLines, readPlainLines, recordsRead } from './read-records';
export { addIdKeys, idsOfFirstSide, numberIds, numberTerms, sendKeys } from './number-keys';

// RID pairs
export { indexingPrefix, probingPrefix } from './bounds';
export { bucketOf, columnOf, distanceBetween, rowOf, setGrid } from './grid';
export { rankAndSort } from './sort-terms';
export { routeRecords, setPlan } from './route';
export { findMorePairs, indexRecords } from './find-pairs';
export { openVerifier, outcomeCount } from './verify';

// Record join
export { indexLabels, labelAndSendPairs, openLabels, sendPairs } from './labels';
export { writeNumber } from './write-number';
export { sortPairs, writePairs } from './write-pairs';
