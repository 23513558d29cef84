// The signature filter's innermost loop, which knows no measure. The overlap that a probe needs is concave in the
// other's size, so the straight line between its values for the smallest and the largest possible partner is a lower
// bound, and costs one multiplication.
import { isLinear, largestPartner, leastOverlap, overlapNeeded } from '../../measures/kernels/measures';
import { addCandidate, batchIsFull } from './candidates';
import { isOneCell } from './grid';
import { best, countsPairs } from './group';
import { largestSize, Member, memberAt, memberBytes, memberCount } from './members';
import { bitsApart, NARROWEST, signatureBytes } from './signature';

// The signatures may differ in up to `allowance + other.signed − slope × other.size` bits.
let allowance: f32 = 0;
let slope: f32 = 0;
/** In a list that is sorted by size, the probe need look no further than this size. */
export let reach: f32 = 0;
/** Whether the overlap needed is itself a straight line, with the same slope for every probe. */
let hasFixedSlope = false;
let sizePerOverlap = 0.0;

export function openScan(): void {
  const threshold: f64 = memberCount > 0 ? memberAt(0).threshold : 0;
  hasFixedSlope = isLinear() && best == 0 && !countsPairs && threshold > 0;
  slope = <f32>overlapNeeded(threshold, 1, 1);
  sizePerOverlap = 1 / overlapNeeded(threshold, 1, 0);
}

@inline export function smallestPartner(probe: Member): f64 {
  return leastOverlap(probe.threshold, probe.size);
}

/** False if the probe can have no partner. */
@inline export function aimSignature(probe: Member, meetsSmaller: bool): bool {
  if (!hasFixedSlope) return aimBetweenSizes(probe, meetsSmaller ? smallestPartner(probe) : probe.size);
  allowance = probe.signed - slope * probe.size;
  reach = isOneCell() ? <f32>(probe.rest * sizePerOverlap - probe.size) : Infinity;
  return true;
}

function aimBetweenSizes(probe: Member, smallest: f64): bool {
  if (countsPairs) {
    allowance = reach = Infinity;
    return true;
  }
  const possible = largestPartner(probe.threshold, probe.size, probe.rest);
  const largest = possible < largestSize ? possible : <f64>largestSize;
  if (largest < smallest) return false;
  const least = overlapNeeded(probe.threshold, probe.size, smallest);
  const rise = largest > smallest ? (overlapNeeded(probe.threshold, probe.size, largest) - least) / (largest - smallest) : 0;
  allowance = <f32>(probe.signed - 2 * (least - rise * smallest));
  slope = <f32>(2 * rise);
  reach = isOneCell() ? <f32>largest : Infinity;
  return true;
}

/** Adds candidates until `end`, the probe's reach or a full batch, and gives the member at which it stopped. */
@inline export function scanSignatures(probe: Member, at: usize, end: usize): usize {
  return signatureBytes == NARROWEST ? scan(probe, at, end, true) : scanWide(probe, at, end);
}

function scanWide(probe: Member, at: usize, end: usize): usize {
  return scan(probe, at, end, false);
}

/** Inlined, so that the narrowest signatures get a loop of their own, with the probe's in registers. */
@inline function scan(probe: Member, at: usize, end: usize, isNarrow: bool): usize {
  const low = load<u64>(probe.signature);
  const high = load<u64>(probe.signature, 8);
  const bytes = signatureBytes;
  const step = isNarrow ? offsetof<Member>() + NARROWEST : <usize>memberBytes;
  // The bits of floats that are not negative compare as they do, and faster.
  const largest = reinterpret<i32>(reach);
  for (const most = allowance, perSize = slope; at < end; at += step) {
    const other = changetype<Member>(at);
    if (load<i32>(at, offsetof<Member>('size')) > largest) break;
    const bits = isNarrow
      ? <i32>(popcnt(low ^ load<u64>(at, offsetof<Member>())) + popcnt(high ^ load<u64>(at, offsetof<Member>() + 8)))
      : bitsApart(probe.signature, other.signature, bytes);
    if (<f32>bits > most + other.signed - perSize * other.size) continue;
    addCandidate(probe, other);
    if (batchIsFull()) return at + step;
  }
  return at;
}
