import {
  InputError,
  type InputFile,
  OutputError,
  type Part,
  type PartOptions,
  partPath,
  type PendingOutput,
  type RemoteFiles,
} from '@kindling/core';
import type { Ask } from '../messages.ts';
import { Hadoop } from './hadoop.ts';
import { listInputs } from './list-inputs.ts';
import { beginOutput } from './output.ts';
import { RemotePart } from './part.ts';

/** Spark only moves the bytes. Lines, tables, encodings and gzip are read by the same code as on a disk. */
export class SparkFiles implements RemoteFiles {
  constructor(private readonly ask: Ask) {}

  list(url: string): InputFile[] {
    return listInputs(this.reading(url), url);
  }

  readAt(file: InputFile, position: number, target: Uint8Array): number {
    target.set(this.reading(file.name).call('read', file.path, position, target.length)[0]);
    return target.length;
  }

  beginOutput(url: string, inputs: readonly string[]): PendingOutput {
    return beginOutput(this.writing(url), url, inputs);
  }

  beginPart(staging: string, partition: number, options?: PartOptions): Part {
    return new RemotePart(
      this.writing(`the output in ${staging.replace(/[^/]+$/, '')}`),
      staging,
      partPath(partition, options),
    );
  }

  private reading(name: string): Hadoop {
    return new Hadoop(this.ask, (cause) => new InputError(`Cannot read ${name}: ${cause}.`));
  }

  private writing(name: string): Hadoop {
    return new Hadoop(this.ask, (cause) => new OutputError(`Cannot write ${name}: ${cause}.`));
  }
}
