// Decides which members of a list each probe is compared with. Lists are in the order of the members' indexes.
// A probe meets only those that come after it, unless `best` is set: then each record looks for its own partners.
import { aim, compare } from './compare';
import { isOneCell } from './grid';
import { best, countsPairs, ownsProbe } from './group';
import { Member, memberBytes, NEXT_ROW } from './members';
import { smallestPartner } from './scan-signatures';
import { hasWorkLeft } from './work';

/** In a list this short, finding the neighbours costs more than testing every signature. */
const SHORT_LIST: u32 = 32;

let list: usize = 0, listEnd: usize = 0;
// Three windows of three cells: in the row below, the probe's own row, and the row above. They only move forward.
let below: usize = 0, belowEnd: usize = 0;
let level: usize = 0, levelEnd: usize = 0;
let above: usize = 0, aboveEnd: usize = 0;

@inline export function startSweep(start: usize, end: usize): void {
  list = below = belowEnd = level = levelEnd = above = aboveEnd = start;
  listEnd = end;
}

/** Sweeps the probes from `probe` to `probesEnd` over the list. Gives the probe at which it paused, or `probesEnd`. */
@inline export function sweep(probe: usize, probesEnd: usize): usize {
  const byCell = !isOneCell() && listEnd - list > SHORT_LIST * memberBytes;
  return byCell ? sweepNeighbours(probe, probesEnd) : sweepSizes(probe, probesEnd);
}

/** In a list that is sorted by size, a probe meets a run of sizes. In any other it meets them all. */
function sweepSizes(probe: usize, probesEnd: usize): usize {
  const bySize = isOneCell() && !countsPairs;
  for (; probe < probesEnd && hasWorkLeft(); probe += memberBytes) {
    const member = changetype<Member>(probe);
    if (best == 0 && (level = firstAfter(member, level, listEnd)) == listEnd) return probesEnd;
    if (!ownsProbe(member.record) || !aim(member, !bySize || best > 0)) continue;
    compare(member, bySize && best > 0 ? firstOfSize(smallestPartner(member), list, listEnd) : level, listEnd);
  }
  return probe;
}

function sweepNeighbours(probe: usize, probesEnd: usize): usize {
  for (let windowsOf: u64 = 0; probe < probesEnd && hasWorkLeft(); probe += memberBytes) {
    const member = changetype<Member>(probe);
    if (member.cell != windowsOf) {
      const cell = (windowsOf = member.cell);
      if (best > 0) {
        below = firstInCell(cell - NEXT_ROW - 1, below, listEnd);
        belowEnd = firstInCell(cell - NEXT_ROW + 2, belowEnd, listEnd);
        level = firstInCell(cell - 1, level, listEnd);
      }
      levelEnd = firstInCell(cell + 2, levelEnd, listEnd);
      above = firstInCell(cell + NEXT_ROW - 1, above, listEnd);
      aboveEnd = firstInCell(cell + NEXT_ROW + 2, aboveEnd, listEnd);
    }
    if (best == 0) level = firstAfter(member, level, listEnd);
    if (belowEnd - below + levelEnd - level + aboveEnd - above == 0) continue;
    if (!ownsProbe(member.record) || !aim(member, true)) continue;
    if (level < levelEnd) compare(member, level, levelEnd);
    if (above < aboveEnd) compare(member, above, aboveEnd);
    if (below < belowEnd) compare(member, below, belowEnd);
  }
  return probe;
}

@inline function firstAfter(probe: Member, at: usize, end: usize): usize {
  while (at < end && changetype<Member>(at).index <= probe.index) at += memberBytes;
  return at;
}

/** The first member from `at` whose cell is not before this one. */
@inline function firstInCell(cell: u64, at: usize, end: usize): usize {
  while (at < end && changetype<Member>(at).cell < cell) at += memberBytes;
  return at;
}

/** A binary search for the first member that is no smaller than this. */
function firstOfSize(size: f64, at: usize, end: usize): usize {
  for (let count = <u32>(end - at) / memberBytes; count > 0; ) {
    const half = count >> 1;
    const isSmaller = u32(changetype<Member>(at + half * memberBytes).size < size);
    at += isSmaller * (half + 1) * memberBytes;
    count = (count - isSmaller) >> 1;
  }
  return at;
}
