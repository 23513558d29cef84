import { Block, KindlingError, type TextChunk } from 'kindling';
import type { RowBatch } from 'kindling/tables';
import type { Bytes, Workbench } from '../../wasm/workbench.ts';
import { type Fields, isHeaderLine, limitsOf } from '../input/fields.ts';
import { fieldsOfLine, fieldsOfRow, type ReadSettings, unlessBad } from '../input/raw.ts';
import { type PackedRecords, RecordPacker } from '../input/packed-records.ts';
import { TOKENS } from '../input/tokens.ts';

/** Records whose terms are numbers in their partition's dictionary, and their labels. The first has the index `first`. */
export type RecordBlock = Block<{ kind: 'records'; first: number; bytes: Uint8Array; labels: Uint8Array }>;
/** A dictionary: each term, and how many of the partition's records have it. */
export type TermBlock = Block<{ kind: 'terms'; bytes: Uint8Array }>;

const LINE_FEED = 0x0a;

/** Parses one partition's records into rows, and counts their terms as it goes. */
export class RecordReader {
  private readonly records: Bytes;
  private readonly labels: Bytes;
  private readonly terms: Bytes;
  /** The kernels' copies of what they are reading: a chunk or a batch, and parsed records. */
  private readonly raw: Bytes[];
  private readonly fields: Bytes[];
  private readonly waiting = new RecordPacker();
  private taken = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly settings: ReadSettings,
    partition: number,
    private readonly dictionaryBytes: number,
  ) {
    const buffers = (length: number): Bytes[] => Array.from({ length }, () => bench.bytes());
    [this.raw, this.fields, [this.records, this.labels]] = [buffers(3), buffers(3), buffers(2)];
    this.terms = bench.adopt(bench.kernels.openDictionary(partition, dictionaryBytes));
    bench.kernels.openReader(this.records.handle, this.labels.handle, TOKENS.indexOf(settings.tokens ?? 'spaces'));
  }

  get waitingBytes(): number {
    return this.waiting.bytes;
  }

  /** A term takes its row, its count, and up to four slots of the hash table. */
  get dictionaryIsFull(): boolean {
    return this.terms.size + this.bench.kernels.termCount() * 40 > this.dictionaryBytes;
  }

  /** How many records so far have no terms. */
  get termless(): number {
    return this.bench.kernels.recordsWithoutTerms();
  }

  /** The last id, if each so far came after the one before it. */
  get lastAscendingId(): string | undefined {
    const id = this.bench.kernels.lastAscendingId();
    return id ? this.bench.adopt(id).view().toString() : undefined;
  }

  readLines(chunk: TextChunk): void {
    const { settings } = this;
    const { space, keepLines, tokens } = settings;
    const { kernels } = this.bench;
    const { bytes } = chunk;
    const [text] = copyInto(this.raw, bytes);
    const skipUsual = (from: number): number => {
      if (tokens === 'commas') return from;
      this.handOver();
      if (space === 'none') return kernels.readPlainLines(text, from, keepLines);
      return kernels.readPlacedLines(text, from, keepLines, ...limitsOf(space));
    };
    const start = chunk.skipHeader((line) => isHeaderLine(line, space));
    for (let at = start; (at = skipUsual(at)) < bytes.length; at = bytes.indexOf(LINE_FEED, at) + 1) {
      const line = chunk.lineAt(at);
      const parse = (): Fields => fieldsOfLine(line, settings);
      const fields = line.trim() === '' ? undefined : unlessBad(parse, (cause) => chunk.reject(at, cause));
      if (fields) this.add(fields);
    }
  }

  readRows(batch: RowBatch): void {
    const { settings } = this;
    const { texts, shown } = settings.cells!;
    const copies = copyInto(this.raw, batch.bytes, batch.bounds, batch.numbers);
    const skipUsual = (from: number): number => {
      if (settings.tokens === 'commas' || settings.keepLines) return from;
      this.handOver();
      return this.bench.kernels.readRows(...copies, from, texts, shown);
    };
    for (let row = 0; (row = skipUsual(row)) < batch.rows; row++) {
      const parse = (): Fields => fieldsOfRow(batch, row, settings);
      const fields = unlessBad(parse, (cause) => batch.reject(row, cause));
      if (fields) this.add(fields);
    }
  }

  readPacked({ columns: { text, numbers, lines } }: PackedRecords): void {
    const isWhole = this.bench.kernels.addFields(...copyInto(this.fields, text, numbers, lines));
    if (!isWhole) throw new KindlingError("A record's id or terms hold a line feed.");
  }

  add(fields: Fields): void {
    this.waiting.addFields(fields, this.settings.keepLines || this.settings.cells !== undefined);
  }

  /** The records since the last call. They are valid until more are read. */
  takeRecords(): RecordBlock {
    this.handOver();
    const first = this.taken;
    this.taken = this.bench.kernels.recordsRead();
    const block: RecordBlock = new Block(this.taken - first, {
      kind: 'records',
      first,
      bytes: this.records.view(),
      labels: this.labels.view(),
    });
    this.records.clear();
    this.labels.clear();
    return block;
  }

  /** The terms since the last call. A term that comes again after this gets another number. */
  takeTerms(): TermBlock {
    const { kernels } = this.bench;
    kernels.closeDictionary();
    const block: TermBlock = new Block(kernels.termCount(), { kind: 'terms', bytes: this.terms.view() });
    kernels.emptyDictionary();
    return block;
  }

  private handOver(): void {
    if (this.waiting.bytes > 0) this.readPacked(this.waiting.take());
  }
}

/** Replaces what the buffers hold, and gives their handles. */
function copyInto<Data extends ArrayBufferView[]>(buffers: Bytes[], ...data: Data): { [I in keyof Data]: number } {
  data.forEach((one, i) => buffers[i].clear().append(one));
  return buffers.map(({ handle }) => handle) as { [I in keyof Data]: number };
}
