// A thread that ends the process after a signal when the driver does not, because it is in a loop or a blocking call.
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';

interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  close(): void;
}

/** `process.on` hears no signal in a thread, but up to Node 22 the handle behind it is at hand. */
async function anyOf(signals: NodeJS.Signals[]): Promise<void> {
  process.noDeprecation = true;
  const internals = process as unknown as { binding(name: string): { Signal: new () => SignalHandle } };
  const { Signal } = internals.binding('signal_wrap');
  const handles = signals.map(() => new Signal());
  await new Promise<void>((onsignal) => {
    handles.forEach((handle, i) => Object.assign(handle, { onsignal }).start(constants.signals[signals[i]]));
  });
  handles.forEach((handle) => handle.close());
}

/** Later versions offer a thread only Ctrl-C, as the end of a script. */
async function controlC(): Promise<void> {
  // The handler that is installed last gets the signal.
  await once(parentPort!, 'message');
  try {
    runInThisContext('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)', { breakOnSigint: true });
  } catch {
    // That was the signal.
  }
}

/** The inspector can break into a running loop. The exit hooks remove the scratch files. */
async function cleanUpOnDriver(): Promise<void> {
  const { Session } = await import('node:inspector');
  const session = new Session();
  session.connectToMainThread();
  session.post('Runtime.evaluate', { expression: "process.emit('exit', 130); process.removeAllListeners('SIGINT')" });
}

async function watch(): Promise<void> {
  const signalled = anyOf(workerData).catch(controlC);
  parentPort!.postMessage('ready');
  await signalled;
  parentPort!.postMessage('interrupted');
  await sleep(500);
  await cleanUpOnDriver();
  await sleep(200);
  process.kill(process.pid, 'SIGINT');
  await sleep(100);
  process.kill(process.pid, 'SIGKILL');
}

void watch();
