// One list at a time: its members are copied side by side, kind after kind, and the kinds that can pair are swept.
import { overlapNeeded } from '../../measures/kernels/measures';
import { addCandidate, batchIsFull } from './candidates';
import { tablePays } from './costs';
import { isOneCell } from './grid';
import { best, countsPairs, ownsProbe } from './group';
import { Member, memberAt, memberBytes, memberCount } from './members';
import { countOutcome, Outcome } from './outcomes';
import { indexAt, kindAt, KINDS, PASSIVE, positionAt, SECOND_SET, unknownPosition } from './postings';
import { weighted } from './sets';
import { startSweep, sweep } from './sweep';
import { buildTable } from './term-table';
import { signaturesAllow, verifyCandidates } from './verify';

/** Short lists take turns in this many members' room, so that one batch of candidates can come from many of them. */
const SHARED_ROOM: u32 = 512;

let copies: usize = 0;
let copiesEnd: usize = 0;
/** Where each kind of the current list begins among the copies, and last their end. */
const starts = memory.data((KINDS + 1) * 4, 4);
/** A bit for each (kind that probes) × KINDS + (kind that it meets): those that can pair, and those still to sweep. */
let meetings: u32 = 0;
let meetingsLeft: u32 = 0;
let pausedAt: usize = 0;

export function openLists(twoSets: bool): void {
  // Room that is never written costs nothing.
  copies = copiesEnd = heap.alloc((max(memberCount, SHARED_ROOM) + 1) * memberBytes);
  meetings = meetingsLeft = pausedAt = 0;
  // In the order of sizes the probe is the smaller of the two, unless their weights differ by less than a float shows.
  const probesAreActive = best > 0 || (isOneCell() && !weighted && !countsPairs);
  for (let probe: u32 = 0; probe < KINDS; probe++) {
    for (let other: u32 = 0; other < KINDS; other++) {
      const isPassive = (probesAreActive ? probe : probe & other) & PASSIVE;
      const isAcross = ((probe ^ other) & SECOND_SET) != 0;
      if (!isPassive && isAcross == twoSets) meetings |= 1 << (probe * KINDS + other);
    }
  }
}

@inline export function memberOf(posting: u32): Member {
  return memberAt(indexAt(posting));
}

/** Gives the address for this many copies. */
@inline function roomFor(members: u32): usize {
  if (copiesEnd - copies + members * memberBytes > SHARED_ROOM * memberBytes) {
    // Candidates point at the copies.
    verifyCandidates();
    copiesEnd = copies;
  }
  const room = copiesEnd;
  copiesEnd += members * memberBytes;
  return room;
}

/** Copies a posting's member, with its position at the term. It may write 32 bytes too many. */
@inline function copyMember(to: usize, posting: u32, term: u32): Member {
  const member = memberOf(posting);
  const position = positionAt(posting);
  if (position == unknownPosition) member.advanceTo(term);
  // In steps of the narrowest member.
  let done: u32 = 0;
  do {
    const from = changetype<usize>(member) + done;
    v128.store(to + done, v128.load(from));
    v128.store(to + done, v128.load(from, 16), 16);
    v128.store(to + done, v128.load(from, 32), 32);
  } while ((done += 48) < memberBytes);
  if (position != unknownPosition) changetype<Member>(to).position = position;
  return changetype<Member>(to);
}

/** Makes these postings the current list. */
export function gatherList(first: u32, end: u32, term: u32): void {
  let to = roomFor(end - first);
  let present: u32 = 0;
  for (let kind: u32 = 0, i = first; kind < KINDS; kind++) {
    store<usize>(kind << 2, to, starts);
    for (; i < end && kindAt(i) == kind; i++, to += memberBytes) copyMember(to, i, term);
    present |= u32(to > startOf(kind)) << kind;
  }
  store<usize>(KINDS << 2, to, starts);
  meetingsLeft = 0;
  for (let probe: u32 = 0; probe < KINDS; probe++) meetingsLeft |= (((present >> probe) & 1) * present) << (probe * KINDS);
  meetingsLeft &= meetings;
}

/** Makes all members the current list, if all are of the first kind. They are side by side already. */
export function listMembersInPlace(): void {
  store<usize>(starts, changetype<usize>(memberAt(0)));
  for (let kind: u32 = 1; kind <= KINDS; kind++) store<usize>(kind << 2, changetype<usize>(memberAt(memberCount)), starts);
  meetingsLeft = 1;
}

export function buildTableIfItPays(): void {
  const members = <u32>(startOf(KINDS) - startOf(0)) / memberBytes;
  if (tablePays(members, members)) buildTable(startOf(0), startOf(KINDS));
}

@inline function startOf(kind: u32): usize {
  return load<usize>(kind << 2, starts);
}

/** Goes on with the current list. False if it paused. */
@inline export function sweepList(): bool {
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

/** Most lists are so short that it costs less to test every two signatures where they are. Not for use with `best`. */
export function joinShortList(first: u32, end: u32, term: u32): void {
  let ruledOut = 0;
  for (let i = first + 1; i < end; i++) {
    const a = memberOf(i);
    for (let j = first; j < i; j++) {
      const b = memberOf(j);
      if (!signaturesAllow(a, b, overlapNeeded(a.threshold, a.size, b.size))) ruledOut++;
      else if (a.index < b.index) introduce(i, j, term);
      else introduce(j, i, term);
    }
  }
  countOutcome(Outcome.Signature, ruledOut);
}

function introduce(probe: u32, other: u32, term: u32): void {
  if (!((meetings >> (kindAt(probe) * KINDS + kindAt(other))) & 1) || !ownsProbe(memberOf(probe).record)) return;
  const room = roomFor(2);
  addCandidate(copyMember(room, probe, term), copyMember(room + memberBytes, other, term));
  if (batchIsFull()) verifyCandidates();
}
