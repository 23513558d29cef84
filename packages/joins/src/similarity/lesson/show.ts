// Each kind of block as its rows, for `rdd.showAs`. The views link rows that have the same `#id`.
import type { Block, TextChunk } from 'kindling';
import { map } from 'ix/iterable/operators/map';
import type { Parcel } from '../../blocks.ts';
import type { NumberedIds, NumberedTerms } from '../token-ordering/number-keys.ts';
import type { Paired } from '../rid-pairs/pair-blocks.ts';
import type { Routed } from '../rid-pairs/route-records.ts';
import type { Space } from '../input/fields.ts';
import { fieldsIn } from '../input/raw.ts';
import type { Parsed } from '../token-ordering/read-partition.ts';
import type { LabelParcel } from '../record-join/labels.ts';
import type { TextBlock } from '../record-join/write-pairs.ts';
import { type RecordRow, type RidPair, Rows } from '../../rows.ts';
import { spellNumber } from '../../spell-number.ts';
import { probingPrefix } from '../../terms.ts';
import { type Legend, tagOf, tokenOrderOf, wordOf } from './legend.ts';
import { origins } from './origins.ts';

function eachRow(bytes: Uint8Array, show: (rows: Rows, at: number) => string): Iterable<string> {
  const rows = new Rows(bytes);
  return map((at: number) => show(rows, at))(rows.offsets());
}

function placeOf({ x, y }: { x: number; y: number }, space: Space): string {
  return space === 'none' ? '' : ` (${x}, ${y})`;
}

/** For bookkeeping, which would only hide the lesson. */
export function showNothing(): string[] {
  return [];
}

function* linesOf(text: Uint8Array): Generator<string> {
  for (let at = 0, end; (end = text.indexOf(0x0a, at)) >= 0; at = end + 1)
    yield `${Buffer.from(text.subarray(at, end))}`;
}

export function* showChunk({ bytes }: TextChunk, space: Space): Generator<string> {
  for (const line of linesOf(bytes)) {
    const id = line
      .trim()
      .split(space === 'none' ? /\s/ : '#', 1)[0]
      .trim();
    if (id !== '') yield `#${id} ${line}`;
  }
}

export function* showParsed(block: Parsed): Generator<string> {
  const { columns } = block;
  if (columns.kind === 'terms') yield* showTermCounts(block as Block<typeof columns>);
  if (columns.kind !== 'records') return;
  const origin = origins.get(block);
  if (!origin) return yield* eachRow(columns.labels, (rows, at) => `#${rows.label(at).id}`);
  const { raws, settings } = origin;
  for (const raw of raws) {
    for (const one of fieldsIn(raw, settings)) yield `#${one.id}${placeOf(one, settings.space)} ${one.terms.trim()}`;
  }
}

export function showTermCounts({ columns }: Block<{ bytes: Uint8Array }>): Iterable<string> {
  return eachRow(columns.bytes, (rows, at) => `${rows.key(at, 'utf8')} ×${rows.countOfKey(at)}`);
}

export function showIds({ columns }: Parcel): Iterable<string> {
  return eachRow(columns.bytes, (rows, at) => `#${rows.idOfKey(at).id}`);
}

export function* showNumbered({ columns }: NumberedTerms | NumberedIds): Generator<string> {
  if (columns.kind === 'labels') yield* eachRow(columns.labels, (rows, at) => `#${rows.label(at).id}`);
  if (columns.kind !== 'summary' || !('words' in columns.summary)) return;
  const { words, counts } = columns.summary;
  for (let i = 0, at = 0, end; (end = words.indexOf(0x20, at)) > 0; i++, at = end + 1) {
    yield `${Buffer.from(words.subarray(at, end))} ×${counts[i]}`;
  }
}

export function* showTokenOrder(legend: Legend): Generator<string> {
  for (const [word, records] of tokenOrderOf(legend)) yield `${word} ×${records}`;
}

/** `showWithPrefix`, for the Jaccard similarity s. */
export function showProjection(record: RecordRow, legend: Legend, s: number): string {
  return showWithPrefix(record, legend, probingPrefix(record.terms.length, s));
}

/** A record's place and words, rarest first, with its prefix in brackets. */
export function showWithPrefix(record: RecordRow, legend: Legend, prefixLength: number): string {
  const words = record.terms.map((rank) => wordOf(legend, rank));
  const prefix = words.splice(0, prefixLength);
  return [`${placeOf(record, legend.columns.space)} [${prefix.join(' ')}]`, ...words].join(' ');
}

export function showRouted({ columns }: Routed, legend: Legend, s: number): Iterable<string> {
  return eachRow(columns.bytes, (rows, at) => {
    const record = rows.record(at);
    return `${tagOf(legend, record.rid)}${showProjection(record, legend, s)} → group ${columns.target}`;
  });
}

function measuresOf({ distance, similarity }: RidPair, { columns }: Legend): string {
  return `${columns.space === 'none' ? '' : `d=${spellNumber(distance)} `}s=${spellNumber(similarity)}`;
}

/** With `joinedToB`, each row says that it was made from the label of its second record, and not from that of its first. */
export function showPairs({ columns }: Paired | Parcel, legend: Legend, joinedToB = false): Iterable<string> {
  if (!('bytes' in columns)) return [];
  return eachRow(columns.bytes, (rows, at) => {
    const pair = rows.pair(at);
    const [a, b] = [tagOf(legend, pair.a), tagOf(legend, pair.b)];
    return `${a} ${b} ${measuresOf(pair, legend)}${joinedToB ? ` ← ${b}` : ''}`;
  });
}

export function showLabels({ columns }: LabelParcel): Iterable<string> {
  let rid = columns.firstRid;
  return eachRow(columns.bytes, (rows, at) => `#${rows.label(at).id} is RID ${rid++}`);
}

export function* showText({ columns }: TextBlock): Generator<string> {
  for (const line of linesOf(columns.text)) yield line.replace(/^\(([^,]*),([^)]*)\).*/, '#$1 #$2 $& ← #$1');
}

/** As `--keep-stages` writes them: the two RIDs and their measures, with tabs between. */
export function ridPairLines({ columns }: Paired, space: Space): Iterable<string> {
  if (columns.kind !== 'pairs') return [];
  return eachRow(columns.bytes, (rows, at) => {
    const { a, b, distance, similarity } = rows.pair(at);
    return [a, b, ...(space === 'none' ? [similarity] : [distance, similarity]).map(spellNumber)].join('\t');
  });
}
