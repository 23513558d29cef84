import { BadLine, Block, type TextChunk } from 'kindling';
import type { Bytes, Workbench } from '../../wasm/workbench.ts';
import { type Fields, isHeaderLine, limitsOf, parseRecord, type Space } from '../input/fields.ts';

/** Records whose terms are numbers in their partition's dictionary, and their labels. The first has the index `first`. */
export type RecordBlock = Block<{ kind: 'records'; first: number; bytes: Uint8Array; labels: Uint8Array }>;
/** A dictionary: each term, and how many of the partition's records have it. */
export type TermBlock = Block<{ kind: 'terms'; bytes: Uint8Array }>;

const LINE_FEED = 0x0a;

/** Parses one partition's records into rows, and counts their terms as it goes. */
export class RecordReader {
  private readonly text: Bytes;
  private readonly fields: Bytes;
  private readonly records: Bytes;
  private readonly labels: Bytes;
  private readonly terms: Bytes;
  private taken = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly space: Space,
    private readonly keepLines: boolean,
    partition: number,
    private readonly dictionaryBytes: number,
  ) {
    [this.text, this.fields, this.records, this.labels] = [0, 0, 0, 0].map(() => bench.bytes());
    this.terms = bench.adopt(bench.kernels.openDictionary(partition, dictionaryBytes));
    bench.kernels.openReader(this.records.handle, this.labels.handle, keepLines);
  }

  get waitingBytes(): number {
    return this.records.size + this.labels.size;
  }

  /** A term takes its row, its count, and up to four slots of the hash table. */
  get dictionaryIsFull(): boolean {
    return this.terms.size + this.bench.kernels.termCount() * 40 > this.dictionaryBytes;
  }

  readChunk(chunk: TextChunk): void {
    const { bytes } = chunk;
    this.text.clear().append(bytes);
    let offset = chunk.skipHeader((line) => isHeaderLine(line, this.space));
    while ((offset = this.readUsualLines(offset)) < bytes.length) {
      this.readUnusualLine(chunk, offset);
      offset = bytes.indexOf(LINE_FEED, offset) + 1;
    }
  }

  add({ id, x, y, terms, line }: Fields): void {
    this.fields.clear().append(Buffer.from(`${id}\n${terms}\n${this.keepLines ? line : ''}`));
    this.bench.kernels.addFields(this.fields.handle, x, y);
  }

  /** The records since the last call. They are valid until more are read. */
  takeRecords(): RecordBlock {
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

  private readUsualLines(offset: number): number {
    const { kernels } = this.bench;
    if (this.space === 'none') return kernels.readPlainLines(this.text.handle, offset);
    return kernels.readPlacedLines(this.text.handle, offset, ...limitsOf(this.space));
  }

  private readUnusualLine(chunk: TextChunk, offset: number): void {
    const line = chunk.lineAt(offset);
    try {
      if (line.trim() !== '') this.add(parseRecord(line, this.space));
    } catch (error) {
      if (!(error instanceof BadLine)) throw error;
      chunk.reject(offset, error.message);
    }
  }
}
