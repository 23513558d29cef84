// Terms are read in batches: many are cut from the text, and then all are looked up. Lookups that follow each other
// closely wait for memory at the same time, where one in the middle of parsing would wait alone.
import { Buffer } from '../../../kernels/buffer';
import { byteAt, LINE_FEED, SPACE, spaceAt } from '../../../kernels/characters';
import { countOnce, firstTerm, lookUpAll, Query, setQuery } from './dictionary';
import { RecordRow } from '../../../kernels/rows';
import { cutTrigrams } from './trigrams';

const BATCH_BYTES: usize = 256 * offsetof<Query>();
/** A long record is read in pieces, since a query is much larger than its term. */
const LARGEST_BATCH: usize = 8 * BATCH_BYTES;

let queries: Buffer = changetype<Buffer>(0);
let paddedWords: Buffer = changetype<Buffer>(0);
/** Where the last call of `cutTerms` stopped: at the line feed, unless the record is long. */
export let termsEnd: usize = 0;

export function openTerms(): void {
  queries = new Buffer(2 * BATCH_BYTES);
  paddedWords = new Buffer(1024);
}

@inline export function batchIsFull(): bool {
  return queries.size >= BATCH_BYTES;
}

/** Adds the terms between `at` and the next line feed to the batch, or the first of many, and says how many it added. */
@inline export function cutTerms(at: usize, intoTrigrams: bool): u32 {
  const before = queries.size;
  termsEnd = intoTrigrams ? cutTrigrams(at, queries, paddedWords) : cutAtSpaces(at, queries);
  return <u32>((queries.size - before) / offsetof<Query>());
}

function cutAtSpaces(at: usize, batch: Buffer): usize {
  while (batch.size < LARGEST_BATCH) {
    // The usual term is followed by a space or the line feed, within 16 bytes.
    let length = <u32>ctz(mayBeSpaces(at) | 0x10000);
    let next = byteAt(at + length);
    if (length == 0 || (u32(next == SPACE) | u32(next == LINE_FEED)) == 0) {
      while (byteAt(at) != LINE_FEED && spaceAt(at) != 0) at += spaceAt(at);
      if (byteAt(at) == LINE_FEED) break;
      length = lengthOfTerm(at);
      next = byteAt(at + length);
      if (next != SPACE && next != LINE_FEED) next = 0;
    }
    setQuery(changetype<Query>(batch.append(offsetof<Query>())), at, length);
    at += length;
    if (next == LINE_FEED) break;
    if (next != 0) at++;
  }
  return at;
}

/** A bit for each of the next 16 bytes with which white space could begin: up to 0x20, 0xc2, and 0xe1 to 0xe3. */
@inline function mayBeSpaces(at: usize): u32 {
  const text = v128.load(at);
  const low = i8x16.le_u(text, i8x16.splat(<i8>SPACE));
  if (i8x16.bitmask(text) == 0) return i8x16.bitmask(low);
  const wide = i8x16.le_u(i8x16.sub(text, i8x16.splat(<i8>0xe1)), i8x16.splat(2));
  return i8x16.bitmask(v128.or(v128.or(low, wide), i8x16.eq(text, i8x16.splat(<i8>0xc2))));
}

function lengthOfTerm(start: usize): u32 {
  let at = start;
  while (true) {
    const doubtful = mayBeSpaces(at);
    at += ctz(doubtful | 0x10000);
    if (spaceAt(at) != 0) return <u32>(at - start);
    at += usize(doubtful != 0);
  }
}

/**
 * Fills in the terms of the batch's records, which begin at an offset and have room for them. Terms are a set, so a
 * record that repeats one shrinks. Gives the offset of the last record.
 */
export function settleBatch(records: Buffer, from: usize): usize {
  lookUpAll(queries.start, queries.end);
  let query = queries.start;
  let to = records.start + from;
  let last = to;
  for (let at = to, end = records.end; at < end; ) {
    const record = changetype<RecordRow>((last = to));
    const length = changetype<RecordRow>(at).length;
    if (to != at) memory.copy(to, at, offsetof<RecordRow>());
    at += offsetof<RecordRow>() + length * 4;
    to = writeNewTerms(record.terms, query, length, record.rid);
    query += length * offsetof<Query>();
    record.size = <u32>(to - last);
  }
  records.endAt(to);
  queries.size = 0;
  return last - records.start;
}

/** Adds the batch, which is one more piece of a long record, to that record. It is the last, at this offset. */
export function extendRecord(records: Buffer, offset: usize): void {
  lookUpAll(queries.start, queries.end);
  const length = <u32>(queries.size / offsetof<Query>());
  const to = records.reserve(length * 4);
  const record = changetype<RecordRow>(records.start + offset);
  records.endAt(writeNewTerms(to, queries.start, length, record.rid));
  record.size = <u32>(records.size - offset);
  queries.size = 0;
}

/** Writes and counts the answers of these queries, but not those that the record has already. Gives their end. */
@inline function writeNewTerms(to: usize, query: usize, count: u32, record: u32): usize {
  for (let i: u32 = 0; i < count; i++, query += offsetof<Query>()) {
    const term = changetype<Query>(query).answer;
    if (!countOnce(term, record)) continue;
    store<u32>(to, firstTerm + term);
    to += 4;
  }
  return to;
}
