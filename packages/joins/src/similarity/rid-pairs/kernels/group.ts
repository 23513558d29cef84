// What one task of the join is to find, and which pairs are its own to report.
import { RecordRow } from '../../../kernels/rows';
import { shareOf, slicedByRecord, sliceOf } from './route';

export let d = 0.0;
/** How many partners each record keeps, or 0 for all. With `best`, (a, b) and (b, a) are two pairs. */
export let best: u32 = 0;
/** Whether the join is between two files. With `best`, only the first one's records look for partners. */
export let twoSides = false;
/** Whether every pair that shares a prefix term is counted, once. That takes a look at the terms of each. */
export let countsPairs = false;
let firstGroup: u32 = 0;
let slice: u32 = 0;
export let termSlices: u32 = 1;
export let recordSlices: u32 = 1;

export function setJoin(distance: f64, partners: u32, ofTwoFiles: bool, eachPairOnce: bool): void {
  d = distance;
  best = partners;
  twoSides = ofTwoFiles;
  countsPairs = eachPairOnce;
}

/** The task's partition is `group`, which is slice `ofSlice` of its tile. */
export function setGroup(group: u32, ofSlice: u32, slices: u32): void {
  firstGroup = group - ofSlice;
  slice = ofSlice;
  termSlices = slicedByRecord ? 1 : slices;
  recordSlices = slicedByRecord ? slices : 1;
}

@inline export function ownsCell(column: u32, row: u32): bool {
  return shareOf(column, row).first == firstGroup;
}

@inline export function ownsTerm(term: u32): bool {
  return <bool>(u32(termSlices == 1) | u32(sliceOf(term, termSlices) == slice));
}

@inline export function ownsProbe(record: RecordRow): bool {
  return recordSlices == 1 || sliceOf(record.rid, recordSlices) == slice;
}
