// The innermost loop: one member, the probe, against a run of others. Nearly all comparisons end at the signature.
//
// The loop knows no measure. The overlap that the probe needs is concave in the other's size, so the straight line
// between its values for the smallest and the largest possible partner is a lower bound, and costs one multiplication.
import { largestPartner, leastOverlap, overlapNeeded } from '../../measures/kernels/measures';
import { isOneCell } from './grid';
import { countsPairs } from './group';
import { largestSize, Member, memberBytes } from './members';
import { countOutcome, Outcome } from './outcomes';
import { bitsApart, NARROWEST, signatureBytes } from './signature';
import { verify } from './verify';

/** To verify two members costs at least as much as this many comparisons. */
const COST_OF_VERIFYING: u32 = 16;

/** In comparisons, since it was last reset. */
export let work: u32 = 0;

export function resetWork(): void {
  work = 0;
}

@inline export function addWork(comparisons: u32): void {
  work += comparisons;
}

// The signatures may differ in up to `allowance + other.rest − slope × other.size` bits.
let allowance: f32 = 0;
let slope: f32 = 0;
/** In a list that is sorted by size, the probe need look no further than this size. */
let reach: f32 = 0;

@inline export function smallestPartner(probe: Member): f64 {
  return leastOverlap(probe.threshold, probe.size);
}

/** Readies `compare` for a probe whose partners have at least the size `smallest`. False if it can have none. */
export function aim(probe: Member, smallest: f64): bool {
  if (countsPairs) {
    allowance = reach = Infinity;
    slope = 0;
    return true;
  }
  const possible = largestPartner(probe.threshold, probe.size, probe.rest);
  const largest = possible < largestSize ? possible : <f64>largestSize;
  if (largest < smallest) return false;
  const least = overlapNeeded(probe.threshold, probe.size, smallest);
  const rise = largest > smallest ? (overlapNeeded(probe.threshold, probe.size, largest) - least) / (largest - smallest) : 0;
  allowance = <f32>(probe.rest - 2 * (least - rise * smallest));
  slope = <f32>(2 * rise);
  reach = isOneCell() ? <f32>largest : Infinity;
  return true;
}

/** Compares the probe that was last aimed with the members from `from` to `end`. */
export function compare(probe: Member, from: usize, end: usize, smallest: f64): void {
  let at = from;
  let verified: u32 = 0;
  while (at < end) {
    at = signatureBytes == NARROWEST ? nextAlike(probe, at, end) : nextAlikeIfWide(probe, at, end);
    if (at == end || changetype<Member>(at).size > reach) break;
    const threshold = probe.threshold;
    countOutcome(verify(probe, changetype<Member>(at)), 1);
    verified++;
    at += memberBytes;
    if (probe.threshold != threshold && !aim(probe, smallest)) break;
  }
  const compared = <u32>(at - from) / memberBytes;
  countOutcome(Outcome.Signature, compared - verified);
  work += 1 + compared + verified * COST_OF_VERIFYING;
}

/** The first member from `at` whose signature allows a pair or that is out of reach, or else `end`. */
@inline function nextAlike(probe: Member, at: usize, end: usize): usize {
  const low = load<u64>(probe.signature);
  const high = load<u64>(probe.signature, 8);
  for (const most = allowance, perSize = slope, largest = reach; at < end; at += offsetof<Member>() + NARROWEST) {
    const other = changetype<Member>(at);
    const bits = <i32>(popcnt(low ^ load<u64>(other.signature)) + popcnt(high ^ load<u64>(other.signature, 8)));
    if (other.size > largest || <f32>bits + perSize * other.size <= most + other.rest) break;
  }
  return at;
}

function nextAlikeIfWide(probe: Member, at: usize, end: usize): usize {
  const bytes = signatureBytes;
  for (const most = allowance, perSize = slope, largest = reach, step = memberBytes; at < end; at += step) {
    const other = changetype<Member>(at);
    const bits = bitsApart(probe.signature, other.signature, bytes);
    if (other.size > largest || <f32>bits + perSize * other.size <= most + other.rest) break;
  }
  return at;
}
