// Each task writes its partition as one part of the output or, by key, as a part in each of several folders.
import { gzipping } from '@kindling/io';
import type { Pair } from '../model/partitioner.ts';
import { beginPart } from '../model/remote-files.ts';
import type { Step, StepTask } from '../model/step.ts';
import type { Batches } from '../values/batches.ts';
import type { Content, Format } from './save-formats.ts';

export interface PartSettings {
  /** The ending of a part's name. One that ends in `.gz` is compressed. */
  suffix?: string;
  /** Whether the parts will be joined into one. */
  oneFile?: boolean;
  /** Whether the records are pairs of a folder's name and a record, sorted by the name. */
  byFolder?: boolean;
}

export class SaveStep implements Step<unknown, never, string> {
  constructor(
    private readonly format: Format,
    private readonly settings: PartSettings,
  ) {}

  compute([input]: Batches<unknown>[], task: StepTask, staging: string): Batches<never> {
    if (!this.settings.byFolder) this.writePart(input, task, staging);
    else
      for (const [folder, batches] of runsOf(input as Batches<Pair<string>>))
        this.writePart(batches, task, staging, folder);
    return [];
  }

  private writePart(batches: Batches<unknown>, task: StepTask, staging: string, folder?: string): void {
    const { suffix, oneFile = false } = this.settings;
    const file = beginPart(staging, task.partition, { suffix, folder });
    const part = suffix === '.gz' ? gzipping(file) : file;
    const write = (content: Content = []): void => content.forEach((piece) => part.write(piece));
    try {
      write(this.format.start?.(oneFile && folder === undefined && task.partition > 0));
      for (const batch of batches) if (batch.length > 0) write(this.format.encode(batch, task));
      write(this.format.end?.());
      part.close();
    } finally {
      file.discard();
    }
  }
}

/** The values of each run of equal keys. A run must be read to its end before the next is asked for. */
function* runsOf(input: Batches<Pair<string>>): Generator<[key: string, values: Batches<unknown>]> {
  const batches = input[Symbol.iterator]();
  let batch: Pair<string>[] = [];
  let at = 0;
  function hasMore(): boolean {
    for (let next; at === batch.length && !(next = batches.next()).done; at = 0) batch = next.value;
    return at < batch.length;
  }
  function* valuesOf(key: string): Batches<unknown> {
    while (hasMore() && batch[at][0] === key) {
      const values: unknown[] = [];
      while (at < batch.length && batch[at][0] === key) values.push(batch[at++][1]);
      yield values;
    }
  }
  while (hasMore()) yield [batch[at][0], valuesOf(batch[at][0])];
}
