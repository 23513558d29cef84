// Joins the records of one group: index their prefixes, then sweep each term's list in turn, rarest first.
import { Buffer, keepLoads, TOUCHED_TOGETHER } from '../../../kernels/buffer';
import { openHeaps } from './best';
import { openCandidates } from './candidates';
import { cheapestMerge, costOfMerged, indexMayPay, mergeLists } from './common-list';
import { countRuledOut } from './compare';
import { estimateCosts } from './costs';
import { best, countsPairs } from './group';
import { buildTableIfItPays, gatherList, joinShortList, listMembersInPlace, memberOf, openLists, sweepList } from './lists';
import { describeAll, memberBytes, memberCount } from './members';
import { forgetOutcomes } from './outcomes';
import { openPostings, postingCount, postPrefixes, termAt } from './postings';
import { openScan } from './scan-signatures';
import { threshold, weighted, weightsOf } from './sets';
import { openTable } from './term-table';
import { reportPairsTo, verifyCandidates } from './verify';
import { addWork, forgetWork, hasWorkLeft, resumeWork, workSoFar } from './work';

/** A list with no more bytes of members than this is short. */
const SHORT_LIST: u32 = 12 * 48;

let hasIndex = false;
let isOneKind = false;
let nextPosting: u32 = 0;
let touchedTo: u32 = 0;
/** The term of the latest list. */
let term: u32 = 0;
/** The posting at which the common list should take over, and whether it has. */
let mergeFrom: u32 = 0;
let merged = false;

/** Prepares to join `records` with each other or, if `secondSet` is not 0, those before that offset with the rest. */
export function indexRecords(records: Buffer, secondSet: usize, found: Buffer, room: usize): void {
  reportPairsTo(found);
  forgetOutcomes();
  describeAll(records, secondSet, room / 4);
  openTable(room);
  openScan();
  openCandidates();
  estimateCosts();
  openPostings();
  hasIndex = countsPairs ? threshold > 0 : indexMayPay();
  if (hasIndex) postPrefixes();
  mergeFrom = countsPairs ? postingCount() : cheapestMerge();
  openLists(secondSet != 0);
  if (best > 0) openHeaps(memberCount, best);
  nextPosting = touchedTo = term = 0;
  merged = false;
  isOneKind = secondSet == 0 && best == 0;
  forgetWork();
}

/** Finds some more pairs. False once it has found them all. */
export function findMorePairs(): bool {
  resumeWork();
  let isDone = false;
  while (sweepList() && hasWorkLeft() && !(isDone = merged)) {
    if (nextPosting == postingCount() || (nextPosting >= mergeFrom && hasTriedLists())) takeCommonList();
    else takeNextList();
  }
  verifyCandidates();
  countRuledOut();
  return !isDone;
}

/** With `best`, thresholds rise and the lists often cost far less than was feared, so they get their chance first. */
@inline function hasTriedLists(): bool {
  return best == 0 || workSoFar() >= costOfMerged;
}

function takeCommonList(): void {
  merged = true;
  const everyMember = !hasIndex || threshold == 0;
  if (nextPosting == postingCount() && !everyMember) return;
  if (!hasIndex && isOneKind) listMembersInPlace();
  else {
    mergeLists(nextPosting, everyMember);
    gatherList(0, postingCount(), term + 1);
  }
  buildTableIfItPays();
}

function takeNextList(): void {
  if (nextPosting >= touchedTo) touchMembers();
  const first = nextPosting;
  let end = first + 1;
  term = termAt(first);
  for (const count = postingCount(); end < count && termAt(end) == term; ) end++;
  nextPosting = end;
  addWork((end - first) * memberBytes);
  if ((end - first) * memberBytes > SHORT_LIST || countsPairs || best > 0) gatherList(first, end, term);
  else joinShortList(first, end, term);
}

function touchMembers(): void {
  let touched: u32 = 0;
  touchedTo = min(postingCount(), nextPosting + 2 * TOUCHED_TOGETHER);
  for (let i = nextPosting, last = memberBytes - 4; i < touchedTo; i++) {
    const member = changetype<usize>(memberOf(i));
    touched += load<u32>(member) + load<u32>(member + (last >> 1)) + load<u32>(member + last);
  }
  // A member with weights is advanced at every posting, which reads its record.
  for (let i = nextPosting; weighted && i < touchedTo; i++) {
    const member = memberOf(i);
    touched += member.record.term(member.position) + load<u32>(weightsOf(member.record) + (member.position << 3));
  }
  keepLoads(touched);
}

