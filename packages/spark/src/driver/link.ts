import { once } from 'node:events';
import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { encode, type Field, type Fields } from '../messages.ts';
import type { FromThread, Launch, ThreadData, ToThread } from '../submit/thread.ts';

/**
 * The driver's end of the thread that runs Spark. It is a thread because planning is synchronous: to list an hdfs://
 * folder, the driver blocks while the thread starts Spark and asks it.
 */
export class Link {
  private readonly thread: Worker;
  private readonly ended: Promise<unknown>;
  private readonly answers = new MessageChannel();
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));

  constructor(launch: Launch, hear: (news: FromThread) => void) {
    const workerData: ThreadData = { launch, answers: this.answers.port2, answered: this.answered };
    const file = join(import.meta.dirname, 'spark-submit.cjs');
    this.thread = new Worker(file, { workerData, transferList: [this.answers.port2], execArgv: [] });
    this.thread.on('message', hear).on('error', (error) => hear({ failure: String(error) }));
    this.ended = once(this.thread, 'exit').catch(() => {});
    this.thread.unref();
  }

  send(message: Field[]): void {
    this.post(message, false);
  }

  ask(message: Field[]): FromThread {
    Atomics.store(this.answered, 0, 0);
    this.post(message, true);
    Atomics.wait(this.answered, 0, 0);
    return receiveMessageOnPort(this.answers.port1)!.message as { message: Fields } | { failure: string };
  }

  keepProcessAlive(keep: boolean): void {
    if (keep) this.thread.ref();
    else this.thread.unref();
  }

  /** Resolves when `spark-submit` has gone. */
  async stop(): Promise<void> {
    this.thread.ref();
    this.thread.postMessage('stop' satisfies ToThread);
    await this.ended;
  }

  private post(message: Field[], awaitsAnswer: boolean): void {
    const pieces = encode(message);
    const bytes = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
    pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    this.thread.postMessage({ bytes, awaitsAnswer } satisfies ToThread, [bytes.buffer]);
  }
}
