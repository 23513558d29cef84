// The join's own sums for a record or two, for `--why` and the views. Each takes the address of a routed row.
import { RecordRow } from '../../../kernels/rows';
import { leastOverlap, overlapNeeded } from '../../measures/kernels/measures';
import { overlapOf, similarityOf } from './overlap';
import { indexingPrefix, probingPrefix, sizeOfSet } from './sets';

export function prefixOfRow(record: RecordRow, indexing: bool): u32 {
  return indexing ? indexingPrefix(record) : probingPrefix(record);
}

export function sizeOfSetInRow(record: RecordRow): f64 {
  return sizeOfSet(record);
}

export function similarityOfRows(a: RecordRow, b: RecordRow): f64 {
  return similarityOf(a, b, overlapOf(a, b));
}

export function leastOverlapFor(s: f64, n: f64): f64 {
  return leastOverlap(s, n);
}

export function overlapNeededFor(s: f64, n: f64, m: f64): f64 {
  return overlapNeeded(s, n, m);
}
