// Projects records as they were read, with their partition's own numbers, to RIDs and ranked terms in the outbox.
import { Buffer } from '../../../kernels/buffer';
import { outbox } from '../../../kernels/outbox';
import { ENTRY_BYTES, keyAt, setEntry, sortEntries, valueAt } from '../../../kernels/radix-sort';
import { RecordRow, sizeOfRow } from '../../../kernels/rows';
import { weightAt, weightedRowBytes, weightsOf } from './sets';
import { rankAndSort } from './sort-terms';

let ranks: usize = 0;
let rids: usize = 0;
let firstRid: u32 = 0;

/** Without `ridOfRecord`, RIDs count up from `first`. */
export function setTranslation(rankOfTerm: Buffer, ridOfRecord: Buffer | null, first: u32): void {
  ranks = rankOfTerm.start;
  rids = ridOfRecord ? ridOfRecord.start : 0;
  firstRid = first;
}

@inline function ridOf(record: RecordRow): u32 {
  return rids ? load<u32>(rids + record.rid * 4) : firstRid + record.rid;
}

/** Ranks the outbox's records where they stand, from an offset on. */
export function rankRecords(from: usize): void {
  for (let at = outbox.start + from; at < outbox.end; at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    record.rid = ridOf(record);
    rankAndSort(record.terms, record.length, ranks);
  }
}

/** Adds the records to the outbox, each term with its weight in `rarity`, the table of measures/rarity.ts. */
export function rankByRarity(records: Buffer, rarity: Buffer): void {
  for (let at = records.start; at < records.end; at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    const row = startWeightedRow(record);
    memory.copy(row.terms, record.terms, record.length << 2);
    rankAndSort(row.terms, record.length, ranks);
    const weights = weightsOf(row);
    for (let i: u32 = 0; i < record.length; i++) store<f64>(weights + (i << 3), weightOfRank(row.term(i), rarity));
    addUpWeights(weights, record.length);
  }
}

/** Adds the records to the outbox with weights of their own. `given` has a double for each term, as they were read. */
export function rankWithWeights(records: Buffer, given: Buffer): void {
  for (let at = records.start, next = given.start; at < records.end; at += sizeOfRow(at)) {
    const record = changetype<RecordRow>(at);
    const length = record.length;
    const row = startWeightedRow(record);
    const weights = weightsOf(row);
    const order = heap.alloc(length * ENTRY_BYTES);
    for (let i: u32 = 0; i < length; i++) setEntry(order, i, load<u32>(ranks + (record.term(i) << 2)), i);
    sortEntries(order, length);
    for (let i: u32 = 0; i < length; i++) {
      store<u32>(row.terms + (i << 2), keyAt(order, i));
      store<f64>(weights + (i << 3), weightAt(next, valueAt(order, i)));
    }
    heap.free(order);
    addUpWeights(weights, length);
    next += length << 3;
  }
}

function startWeightedRow(record: RecordRow): RecordRow {
  const row = changetype<RecordRow>(outbox.append(weightedRowBytes(record.length)));
  row.size = weightedRowBytes(record.length);
  row.rid = ridOf(record);
  row.x = record.x;
  row.y = record.y;
  return row;
}

function addUpWeights(weights: usize, length: u32): void {
  let sum = 0.0;
  for (let i: u32 = 0; i < length; i++) sum += weightAt(weights, i);
  store<f64>(weights + (length << 3), sum);
}

/** A binary search for the last run that begins at or before the rank, with no branch for the processor to guess. */
@inline function weightOfRank(rank: u32, rarity: Buffer): f64 {
  let run = rarity.start;
  for (let runs = rarity.size >> 4; runs > 1; runs -= runs >> 1) {
    const step = (runs >> 1) << 4;
    run += step & (0 - usize(load<f64>(run + step) <= <f64>(<i32>rank)));
  }
  return load<f64>(run, 8);
}
