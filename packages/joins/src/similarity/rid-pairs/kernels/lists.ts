// One list at a time: its members are copied side by side, kind after kind, and the kinds that can pair are swept.
import { valueAt } from '../../../kernels/radix-sort';
import { best } from './group';
import { Member, memberAt, memberBytes, memberCount } from './members';
import { kindAt, KINDS, PASSIVE, postings, SECOND_SET } from './postings';
import { startSweep, sweep } from './sweep';

let copies: usize = 0;
/** Where each kind begins among the copies, and last their end. */
const starts = memory.data((KINDS + 1) * 4, 4);
/** A bit for each (kind that probes) × KINDS + (kind that it meets): those that can pair, and those still to sweep. */
let meetings: u32 = 0;
let meetingsLeft: u32 = 0;
let pausedAt: usize = 0;

export function openLists(twoSets: bool): void {
  // Room that is never written costs nothing.
  copies = heap.alloc(memberCount * memberBytes);
  meetings = meetingsLeft = pausedAt = 0;
  for (let probe: u32 = 0; probe < KINDS; probe++) {
    for (let other: u32 = 0; other < KINDS; other++) {
      const isPassive = (best > 0 ? probe : probe & other) & PASSIVE;
      const isAcross = ((probe ^ other) & SECOND_SET) != 0;
      if (!isPassive && isAcross == twoSets) meetings |= 1 << (probe * KINDS + other);
    }
  }
}

@inline export function memberOf(posting: u32): Member {
  return memberAt(valueAt(postings.start, posting));
}

/** Makes these postings the current list, with each member advanced to the term. */
export function gatherList(first: u32, end: u32, term: u32): void {
  const bytes = memberBytes;
  let to = copies;
  let present: u32 = 0;
  for (let kind: u32 = 0, i = first; kind < KINDS; kind++) {
    store<usize>(kind << 2, to, starts);
    for (; i < end && kindAt(i) == kind; i++, to += bytes) {
      const member = memberOf(i);
      member.advanceTo(term);
      for (let at: u32 = 0; at < bytes; at += 16) v128.store(to + at, v128.load(changetype<usize>(member) + at));
      present |= 1 << kind;
    }
  }
  store<usize>(KINDS << 2, to, starts);
  meetingsLeft = 0;
  for (let probe: u32 = 0; probe < KINDS; probe++) meetingsLeft |= (((present >> probe) & 1) * present) << (probe * KINDS);
  meetingsLeft &= meetings;
}

@inline function startOf(kind: u32): usize {
  return load<usize>(kind << 2, starts);
}

/** Goes on with the current list. False if it paused. */
export function sweepList(): bool {
  for (; meetingsLeft != 0; meetingsLeft &= meetingsLeft - 1) {
    const probes = ctz(meetingsLeft) / KINDS;
    const others = ctz(meetingsLeft) % KINDS;
    if (!pausedAt) startSweep(startOf(others), startOf(others + 1));
    pausedAt = sweep(pausedAt ? pausedAt : startOf(probes), startOf(probes + 1));
    if (pausedAt < startOf(probes + 1)) return false;
    pausedAt = 0;
  }
  return true;
}
