// Once most of its bits are flipped, a signature differs from any other in half of them, and tells nothing more.
// So it must be wider the more two sets may differ. A sample of the group's own pairs shows how wide.
import { ENTRY_BYTES, keyAt, setEntry, sortEntries } from '../../../kernels/radix-sort';
import { overlapNeeded } from '../../measures/kernels/measures';
import { keysAt } from './order';
import { overlapOf } from './overlap';
import { sizeOfSet, threshold } from './sets';
import { NARROWEST, unitsPerWeight } from './signature';

const SAMPLES: u32 = 64;
/** Wider than this, a signature would cost nearly as much to compare and to keep as the terms themselves. */
const MOST_BYTES_PER_UNIT = 1.5;

/** The width in bytes that would drop nine in ten of the sampled pairs. `order` has an entry for each record. */
export function signatureBytesFor(order: usize, count: u32, meanSize: f64): u32 {
  const widest = <u32>(meanSize * unitsPerWeight * MOST_BYTES_PER_UNIT) & ~(NARROWEST - 1);
  if (widest <= NARROWEST || count < SAMPLES) return NARROWEST;
  const widths = memory.data(SAMPLES * <u32>ENTRY_BYTES, 8);
  let sampled: u32 = 0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const index = <u32>((<u64>(count - 1) * sample) / SAMPLES);
    const a = keysAt(order, index).record;
    const b = keysAt(order, index + 1).record;
    const needed = overlapNeeded(threshold, sizeOfSet(a), sizeOfSet(b));
    const overlap = overlapOf(a, b);
    if (overlap >= needed || min(sizeOfSet(a), sizeOfSet(b)) < needed) continue;
    const both = sizeOfSet(a) + sizeOfSet(b);
    const width = bytesToTell((both - 2 * overlap) * unitsPerWeight, (both - 2 * needed) * unitsPerWeight, widest);
    setEntry(widths, sampled++, width, 0);
  }
  sortEntries(widths, sampled);
  return sampled == 0 ? NARROWEST : keyAt(widths, (sampled * 9) / 10);
}

/** The width at which sets that differ in this many terms differ in more bits than `allowed`, by three deviations. */
function bytesToTell(differing: f64, allowed: f64, widest: u32): u32 {
  for (let bytes = NARROWEST; bytes < widest; bytes += max(NARROWEST, (bytes >> 3) & ~(NARROWEST - 1))) {
    const bits = <f64>(bytes << 3);
    const expected = (bits / 2) * (1 - Math.exp((-2 * differing) / bits));
    if (expected - 3 * sqrt(min(bits / 4, 2 * (differing - expected))) > allowed) return bytes;
  }
  return widest;
}
