// Steps that wait. Each gathers its partition's results, on disk past its memory, before the next step reads them.
import { KindlingError } from '../errors.ts';
import { RecordBuffer } from '../spill/record-buffer.ts';
import { type Batches, Records } from '../values/batches.ts';
import type { Step, StepTask } from '../model/step.ts';
import { lineOf } from './save-formats.ts';

/** How many results may wait for a slower one before them. */
const MAX_AHEAD = 4096;

export class MapAsyncStep<T, U> implements Step<T, U> {
  constructor(
    private readonly fn: (record: T) => U | Promise<U>,
    private readonly concurrency: number,
  ) {}

  async compute([input]: Batches<T>[], task: StepTask): Promise<Batches<U>> {
    const { fn } = this;
    const records = new Records(input);
    const results = new RecordBuffer<U>(task);
    let allKept: Promise<void> = Promise.resolve();
    let ahead = 0;
    let failed = false;

    const call = async (record: T): Promise<U> => {
      try {
        return await fn(record);
      } catch (error) {
        failed = true;
        throw task.failure(error, record);
      }
    };
    const lane = async (): Promise<void> => {
      for (const record of records) {
        const result = call(record);
        ahead++;
        // Each result is kept after the one before it, whichever comes first.
        allKept = allKept.then(async () => results.push(await result)).finally(() => ahead--);
        allKept.catch(() => (failed = true));
        await result;
        if (ahead > this.concurrency + MAX_AHEAD) await allKept;
        if (failed) return;
      }
    };
    await Promise.all(Array.from({ length: this.concurrency }, lane));
    await allKept;
    return results;
  }
}

const ERROR_TAIL = 2000;

export class PipeStep implements Step<unknown, string> {
  constructor(
    private readonly command: string[],
    private readonly env: Record<string, string>,
  ) {}

  async compute([input]: Batches<unknown>[], task: StepTask): Promise<Batches<string>> {
    const { spawn } = await import('node:child_process');
    const { createInterface } = await import('node:readline');
    const [program, ...args] = this.command;
    const child = spawn(program, args, { env: { ...process.env, ...this.env } });
    const lines = new RecordBuffer<string>(task);
    let complaint = '';
    child.stderr.on('data', (text: Buffer) => (complaint = (complaint + text).slice(-ERROR_TAIL)));
    // A command such as `head` may stop reading. Its exit status says whether that was a failure.
    child.stdin.on('error', () => {});

    const ended = new Promise<void>((resolve, reject) => {
      child.on('error', (error) => reject(new KindlingError(`Cannot run ${program}: ${error.message}.`)));
      child.on('close', (status, signal) => {
        if (status === 0) resolve();
        else reject(new KindlingError(`${program} ended with ${signal ?? `status ${status}`}. ${complaint}`.trim()));
      });
    });
    const feed = async (): Promise<void> => {
      for (const batch of input) {
        const text = batch.map((record) => `${lineOf(record)}\n`).join('');
        if (await new Promise((written) => child.stdin.write(text, written))) return;
      }
      child.stdin.end();
    };
    const drain = async (): Promise<void> => {
      for await (const line of createInterface({ input: child.stdout, crlfDelay: Infinity })) lines.push(line);
    };
    try {
      await Promise.all([ended, feed(), drain()]);
      return lines;
    } finally {
      child.kill();
    }
  }
}
