// A signature is a row of bits, of which each term flips one. Two sets then differ in no fewer terms than their
// signatures differ in bits, which a few instructions count (the bitmap filter of Sandes, Teodoro and Melo, 2017).
import { RecordRow } from '../../../kernels/rows';
import { Measure, measure } from '../../measures/kernels/measures';
import { weightAt, weighted, weightsOf } from './sets';

/** Signatures are a whole number of these wide. Short records need only one. */
export const NARROWEST: u32 = 16;
const SPREAD: u32 = 0x9e3779b1;

export let signatureBytes: u32 = NARROWEST;
/** The filters count weights in units that stand for one bit of a signature each. */
export let unitsPerWeight = 1.0;

/** A TF-IDF weight is the same in every record, so a rare term can flip several bits, and count for more. */
export function chooseUnit(meanWeight: f64): void {
  unitsPerWeight = weighted && meanWeight > 0 ? (measure == Measure.Tfidf ? 3 : 1) / meanWeight : 1;
}

export function setSignatureBytes(bytes: u32): void {
  signatureBytes = bytes;
}

/** The narrowest signature of each term on its own. */
const FLIPS = memory.data(128 * 16, 16);
for (let bit = 0; bit < 128; bit++) store<u8>(FLIPS + bit * 16 + (bit >> 3), <i32>1 << (bit & 7));

/**
 * Puts a run of a record's terms into a signature, or takes them out again, and gives their weight in units.
 * No term counts as less than the bits that it flips.
 */
@inline export function flipTerms(signature: usize, record: RecordRow, from: u32, end: u32): f64 {
  if (weighted) return flipWeightedTerms(signature, record, from, end);
  if (signatureBytes == NARROWEST) {
    let bits = v128.load(signature);
    for (let i = from; i < end; i++) bits = v128.xor(bits, v128.load(((record.term(i) * SPREAD) >> 25) << 4, FLIPS));
    v128.store(signature, bits);
  } else {
    for (let i = from, bits = signatureBytes << 3; i < end; i++) flip(signature, bits, record.term(i) * SPREAD);
  }
  return <f64>(<i32>(end - from));
}

function flipWeightedTerms(signature: usize, record: RecordRow, from: u32, end: u32): f64 {
  const weights = weightsOf(record);
  const bits = signatureBytes << 3;
  let total = 0.0;
  for (let i = from; i < end; i++) {
    const units = weightAt(weights, i) * unitsPerWeight;
    let hash = record.term(i) * SPREAD;
    flip(signature, bits, hash);
    if (measure == Measure.Tfidf) for (let flips = 2.0; flips <= units; flips++) flip(signature, bits, (hash *= SPREAD));
    total += units < 1 ? 1 : units;
  }
  return total;
}

@inline function flip(signature: usize, bits: u32, hash: u32): void {
  const bit = <u32>((<u64>hash * bits) >> 32);
  const word = signature + ((bit >> 5) << 2);
  store<u32>(word, load<u32>(word) ^ (1 << bit));
}

@inline export function bitsApart(a: usize, b: usize, bytes: u32): i32 {
  let bits: u64 = 0;
  const end = a + bytes;
  do {
    bits += popcnt(load<u64>(a) ^ load<u64>(b)) + popcnt(load<u64>(a, 8) ^ load<u64>(b, 8));
    a += NARROWEST;
    b += NARROWEST;
  } while (a < end);
  return <i32>bits;
}
