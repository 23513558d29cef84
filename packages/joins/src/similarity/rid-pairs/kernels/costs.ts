// What lists will cost, to choose between them and the common list. The unit is that of work.ts: to compare one member
// costs its bytes. The constants come from profiles, and affect only speed.
import { isOneCell } from './grid';
import { recordSlices } from './group';
import { memberAt, memberBytes, memberCount, NEXT_ROW } from './members';
import { costWithTable } from './term-table';

/** To post a member under a term, and sort the posting. */
export const COST_OF_POSTING = 350.0;
/** To bring a member into a list and let it probe, beside copying its bytes. */
const COST_OF_LISTING = 500.0;
const COST_OF_TABLE_COLUMN = 800.0;
const SAMPLES: u32 = 64;

/** The share of all pairs that a sweep compares. */
let shareCompared = 1.0;

export function estimateCosts(): void {
  // Sorted by size, a probe meets something like half of the sizes.
  shareCompared = (isOneCell() ? 0.5 : shareOfNeighbours()) / recordSlices;
}

/** For lists with this many members in all, and this many pairs of which one is active. */
@inline export function costOfLists(members: f64, pairs: f64): f64 {
  return members * (COST_OF_LISTING + 2 * memberBytes) + pairs * shareCompared * memberBytes;
}

@inline export function pairsIn(members: u32, active: u32): f64 {
  return <f64>(<i32>active) * (<f64>(<i32>members) - 0.5 * <f64>(<i32>active));
}

export function costOfCommonList(members: u32, active: u32): f64 {
  return min(costOfLists(members, pairsIn(members, active)), costOfTable(members, active));
}

export function tablePays(members: u32, active: u32): bool {
  return costOfTable(members, active) < costOfLists(members, pairsIn(members, active));
}

function costOfTable(members: u32, active: u32): f64 {
  if (costWithTable(members) == Infinity) return Infinity;
  const comparisons = pairsIn(members, active) * shareCompared;
  return costOfLists(members, 0) + members * COST_OF_TABLE_COLUMN + comparisons * costWithTable(members);
}

/** The share of all pairs whose cells are neighbours, by a sample of the members. */
function shareOfNeighbours(): f64 {
  if (memberCount == 0) return 1;
  let neighbours = 0.0;
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const cell = memberAt(<u32>((<u64>memberCount * (2 * sample + 1)) / (2 * SAMPLES))).cell;
    for (let row = cell - NEXT_ROW; row <= cell + NEXT_ROW; row += NEXT_ROW) {
      neighbours += membersBefore(row + 2) - membersBefore(row - 1);
    }
  }
  return neighbours / SAMPLES / memberCount;
}

function membersBefore(cell: u64): u32 {
  let low: u32 = 0;
  for (let high = memberCount; low < high; ) {
    const middle = (low + high) >> 1;
    if (memberAt(middle).cell < cell) low = middle + 1;
    else high = middle;
  }
  return low;
}
