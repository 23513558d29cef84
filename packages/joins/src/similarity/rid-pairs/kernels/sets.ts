// A routed record as a set: its terms in the order of their ranks, its size, and its prefixes.
// Where terms have weights, the row goes on after the terms with a double for each, and last their sum.
import { RecordRow } from '../../../kernels/rows';
import { leastOverlap, overlapNeeded, useMeasure } from '../../measures/kernels/measures';

/** s is lowered by this for the prefixes, since 0.55 × 100 is above 55 in doubles, and TF-IDF is rounded. */
const PREFIX_MARGIN = 1e-9;

export let threshold = 0.0;
export let weighted = false;
let prefixThreshold = 0.0;

export function setMeasure(measure: i32, s: f64, withWeights: bool): void {
  useMeasure(measure);
  threshold = s;
  prefixThreshold = max(0, s - PREFIX_MARGIN);
  weighted = withWeights;
}

@inline export function weightedRowBytes(length: u32): u32 {
  return <u32>offsetof<RecordRow>() + length * 12 + 8;
}

@inline export function lengthOf(record: RecordRow): u32 {
  return weighted ? (record.size - weightedRowBytes(0)) / 12 : record.length;
}

/** The address of a weighted record's first weight. */
@inline export function weightsOf(record: RecordRow): usize {
  return record.terms + (lengthOf(record) << 2);
}

@inline export function weightAt(weights: usize, position: u32): f64 {
  return load<f64>(weights + (position << 3));
}

/** The number of terms, or the sum of their weights. */
@inline export function sizeOfSet(record: RecordRow): f64 {
  return weighted ? load<f64>(changetype<usize>(record) + record.size - 8) : <f64>(<i32>record.length);
}

/** The prefix against a set of any size: the first term that the two share is among this many. */
@inline export function probingPrefix(record: RecordRow): u32 {
  return prefixFor(record, leastOverlap(prefixThreshold, sizeOfSet(record)));
}

/** The shorter prefix that is enough against a set that is no smaller. */
@inline export function indexingPrefix(record: RecordRow): u32 {
  return prefixFor(record, overlapNeeded(prefixThreshold, sizeOfSet(record), sizeOfSet(record)));
}

/** All terms but the last few, which together are less than `overlap`. */
@inline function prefixFor(record: RecordRow, overlap: f64): u32 {
  return weighted ? weightedPrefixFor(record, overlap) : record.length + 1 - max<u32>(1, <i32>ceil(overlap));
}

function weightedPrefixFor(record: RecordRow, overlap: f64): u32 {
  const weights = weightsOf(record);
  let prefix = lengthOf(record);
  for (let rest = 0.0; prefix > 0 && (rest += weightAt(weights, prefix - 1)) < overlap; ) prefix--;
  return prefix;
}
