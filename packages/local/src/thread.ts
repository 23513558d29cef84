import type { Worker } from 'node:worker_threads';
import { takeWorker } from '@kindling/local/spawn';
import type { Assignment, Report, WorkerMessage } from './messages.ts';

/** How a thread ended in mid-task. */
export interface Death {
  exitCode: number;
  error?: NodeJS.ErrnoException;
}

/** A thread inside a system call cannot be ended until that returns, and nobody should wait for it. */
const TERMINATION_WAIT_MS = 300;

/** One worker thread, as the driver sees it. It keeps the process alive only while it has a task. */
export class Thread {
  private worker?: Worker;
  private settle?: (end: Report | Death) => void;
  private onProgress?: (fraction: number) => void;

  constructor(
    readonly name: string,
    private readonly memoryShare: number,
  ) {}

  /** Runs a task, on a new worker if the last one has ended. */
  run(assignment: Assignment, onProgress: (fraction: number) => void): Promise<Report | Death> {
    this.onProgress = onProgress;
    const worker = this.worker ?? this.start();
    worker.postMessage(assignment);
    worker.ref();
    return new Promise((resolve) => {
      this.settle = (end) => {
        this.settle = undefined;
        worker.unref();
        resolve(end);
      };
    });
  }

  /** Ends the worker, even in a busy loop. A task that it was running ends in a death. */
  async kill(): Promise<void> {
    const { worker, settle } = this;
    if (!worker) return;
    this.worker = undefined;
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, TERMINATION_WAIT_MS);
      void worker.terminate().then(() => resolve(clearTimeout(timer)));
    });
    settle?.({ exitCode: 1 });
  }

  start(): Worker {
    const worker = takeWorker(this.memoryShare);
    let error: Error | undefined;
    worker.on('message', (message: WorkerMessage) => {
      if (this.worker !== worker) return;
      if (typeof message === 'number') this.onProgress?.(message);
      else this.settle?.(message);
    });
    worker.on('error', (thrown: Error) => (error = thrown));
    worker.on('exit', (exitCode) => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.settle?.({ exitCode, error });
    });
    worker.unref();
    return (this.worker = worker);
  }
}
