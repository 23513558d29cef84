export { indexingPrefix, probingPrefix } from './bounds';
export { bucketOf, columnOf, distanceBetween, rowOf, setGrid } from './grid';
export { rankAndSort } from './sort-terms';
export { routeRecords, setPlan } from './route';
export { findMorePairs, indexRecords } from './find-pairs';
export { openVerifier, outcomeCount } from './verify';
