// A handler for a signal runs only when the driver's thread is free, so with one installed, a loop in the job's own
// code could not be stopped. The watchdog thread mends that, but a short job should not pay for starting it.
// Until it is started, signals are handled only during actions, and otherwise end the process in the usual way.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Context } from '../context.ts';
import { INTERRUPTED } from './exit.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const WATCHDOG_AFTER_MS = 300;

let watchdog: Worker | undefined;
const workers = new Set<Worker>();

export function onInterruption(sc: Context, interrupt: () => void): void {
  process.on('worker', (worker) => worker !== watchdog && workers.add(worker.on('exit', () => workers.delete(worker))));

  const listen = (): void => SIGNALS.forEach((signal) => process.on(signal, interrupt));
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));

  let actions = 0;
  const stopCounting = sc.on(({ type }) => {
    if (type === 'job-start' && actions++ === 0) listen();
    if (type === 'job-end' && --actions === 0) stopListening();
  });

  setTimeout(() => {
    stopCounting();
    if (actions === 0) listen();
    watchdog = new Worker(join(import.meta.dirname, 'cli-watchdog.cjs'), { workerData: SIGNALS, execArgv: [] });
    watchdog.on('message', interrupt).unref();
  }, WATCHDOG_AFTER_MS).unref();
}

/** `process.exit` waits for every thread, and one inside a system call does not stop. The signal itself does not wait. */
export async function dieIfThreadsAreStuck(): Promise<void> {
  if (workers.size === 0) return;
  await watchdog?.terminate();
  process.emit('exit', INTERRUPTED);
  process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
}
