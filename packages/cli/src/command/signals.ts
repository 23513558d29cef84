// A handler for a signal runs only when the driver's thread is free, so with one installed, a loop in the job's own
// code could not be stopped. The watchdog thread mends that, but a short job should not pay for starting it.
// Until it is ready, signals are handled only during actions, and otherwise end the process in the usual way.
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Context } from '@kindling/api';
import { INTERRUPTED } from './exit.ts';
import type { WatchdogNews } from './watchdog.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const WATCHDOG_AFTER_MS = 300;
/** A signal that comes just as its handler is removed is lost, so a loop of quick actions does not wait that long. */
const WATCHDOG_AFTER_ACTIONS = 10;

let watchdog: Worker | undefined;
const workers = new Set<Worker>();
process.on('worker', (worker) => worker !== watchdog && workers.add(worker.on('exit', () => workers.delete(worker))));

export function onInterruption(sc: Context, interrupt: () => void): void {
  const listen = (): void => SIGNALS.forEach((signal) => process.on(signal, interrupt));
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));

  let running = 0;
  const stopCounting = sc.on((event) => {
    if (event.type === 'job-start' && running++ === 0) listen();
    if (event.type === 'job-end' && --running === 0) stopListening();
    if (event.type === 'job-start' && event.job >= WATCHDOG_AFTER_ACTIONS) startWatchdog();
  });
  setTimeout(startWatchdog, WATCHDOG_AFTER_MS).unref();

  function startWatchdog(): void {
    if (watchdog) return;
    watchdog = new Worker(join(import.meta.dirname, 'cli-watchdog.cjs'), { workerData: SIGNALS, execArgv: [] });
    watchdog.on('message', (news: WatchdogNews) => {
      if (news === 'ready') listenForGood();
      if (news === 'interrupted') interrupt();
    });
    watchdog.unref();
  }

  function listenForGood(): void {
    stopCounting();
    if (running === 0) listen();
    watchdog!.postMessage('listening');
  }
}

/** `process.exit` waits for every thread, and one inside a system call does not stop. The signal itself does not wait. */
export async function dieIfThreadsAreStuck(): Promise<void> {
  if (workers.size === 0) return;
  await watchdog?.terminate();
  process.emit('exit', INTERRUPTED);
  process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
}
