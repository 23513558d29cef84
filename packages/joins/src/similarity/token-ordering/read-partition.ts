import { Block, type Task } from 'kindling';
import type { SummaryBlock } from '../../blocks.ts';
import { type Sample, Sampler } from '../../sample.ts';
import { workingMemory } from '../../sizing.ts';
import { Workbench } from '../../wasm/workbench.ts';
import { isChunk, isRecord, isRowBatch, type Raw, type ReadSettings } from '../input/raw.ts';
import { type RecordBlock, RecordReader, type TermBlock } from './record-reader.ts';

/** What the driver needs to know of a partition to plan the rest of the join. */
export interface PartitionSummary {
  records: number;
  terms: number;
  /** How many of the records have no terms. */
  termless?: number;
  /** The first and last id, if each id comes after the one before it. */
  idRange?: [first: string, last: string];
  placeSample: Sample<[x: number, y: number]>;
  idSample: Sample<string>;
  /** Each character is a byte. */
  termSample: Sample<string>;
}

export type Parsed = RecordBlock | TermBlock | SummaryBlock<PartitionSummary>;

const BLOCK_BYTES = 128 * 1024;
const LARGEST_DICTIONARY = 128 * 2 ** 20;

/** Reads a partition once, for its records, the counts of its terms, and a summary. */
export function* readPartition(input: Iterable<Raw>, settings: ReadSettings, task: Task): Generator<Parsed> {
  using bench = Workbench.borrow();
  const dictionaryBytes = Math.min(workingMemory(task.memory), LARGEST_DICTIONARY);
  const reader = new RecordReader(bench, settings, task.partition, dictionaryBytes);
  const survey = new Survey(task.memory);

  function* flush(isLast: boolean): Generator<Parsed> {
    const records = reader.takeRecords();
    if (records.rows > 0) yield survey.ofRecords(records);
    if (isLast || reader.dictionaryIsFull) yield survey.ofTerms(reader.takeTerms());
  }

  for (const raw of input) {
    if (isRecord(raw)) reader.add(raw);
    else if (isRowBatch(raw)) reader.readRows(raw);
    else if (isChunk(raw)) reader.readLines(raw);
    else reader.readPacked(raw);
    if (!isRecord(raw) || reader.waitingBytes >= BLOCK_BYTES) yield* flush(false);
  }
  yield* flush(true);
  yield new Block(0, { kind: 'summary', summary: survey.summary(reader) });
}

/** Looks over the blocks on their way out. */
class Survey {
  private records = 0;
  private terms = 0;
  private readonly places: Sampler<[number, number]>;
  private readonly ids: Sampler<string>;
  private readonly words: Sampler<string>;

  constructor(memory: number) {
    this.places = new Sampler(memory, (rows, at) => rows.place(at));
    this.ids = new Sampler(memory, (rows, at) => rows.label(at).id);
    this.words = new Sampler(memory, (rows, at) => rows.key(at, 'latin1'));
  }

  ofRecords(block: RecordBlock): RecordBlock {
    this.records += block.rows;
    this.places.add(block.columns.bytes, block.rows);
    this.ids.add(block.columns.labels, block.rows);
    return block;
  }

  ofTerms(block: TermBlock): TermBlock {
    this.terms += block.rows;
    this.words.add(block.columns.bytes, block.rows);
    return block;
  }

  summary({ lastAscendingId, termless }: RecordReader): PartitionSummary {
    const { records, terms, places, ids, words } = this;
    const idRange: PartitionSummary['idRange'] =
      lastAscendingId !== undefined && records > 0 ? [ids.sample.values[0], lastAscendingId] : undefined;
    return {
      records,
      terms,
      termless,
      idRange,
      placeSample: places.sample,
      idSample: ids.sample,
      termSample: words.sample,
    };
  }
}
