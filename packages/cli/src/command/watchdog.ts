// A thread that ends the process after a signal when the driver does not, because it is in a loop or a blocking call.
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';

/** At `ready` the driver installs its own handlers, and says so. From `watching` on, no signal is missed. */
export type WatchdogNews = 'ready' | 'watching' | 'interrupted';

interface SignalHandle {
  onsignal(): void;
  start(signal: number): void;
  close(): void;
}

const SECONDS = { toEndByItself: 0.5, toAnswer: 2, toCleanUp: 30 };
const driver = parentPort!;

/** `process.on` hears no signal in a thread, but up to Node 22 the handle behind it is at hand. */
async function anyOf(signals: NodeJS.Signals[]): Promise<void> {
  process.noDeprecation = true;
  const internals = process as unknown as { binding(name: string): { Signal: new () => SignalHandle } };
  const { Signal } = internals.binding('signal_wrap');
  const handles = signals.map(() => new Signal());
  await new Promise<void>((onsignal) => {
    handles.forEach((handle, i) => Object.assign(handle, { onsignal }).start(constants.signals[signals[i]]));
    driver.once('message', () => tell('watching'));
  });
  handles.forEach((handle) => handle.close());
}

/** Later versions offer a thread only Ctrl-C, as the end of a script. */
async function controlC(): Promise<void> {
  // The handler that is installed last gets the signal.
  await once(driver, 'message');
  try {
    const script = "tell('watching'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)";
    Object.assign(globalThis, { tell });
    runInThisContext(script, { breakOnSigint: true });
  } catch {
    // That was the signal.
  }
}

function tell(news: WatchdogNews): void {
  driver.postMessage(news);
}

/**
 * The inspector can break into a running loop, though not into a blocking call. The driver then runs its exit hooks,
 * which remove the scratch files, and lets the signal end the process. This returns only if that has failed.
 */
async function endDriver(): Promise<void> {
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connectToMainThread();
  const evaluate = (expression: string, seconds: number): Promise<unknown> =>
    Promise.race([session.post('Runtime.evaluate', { expression }), sleep(1000 * seconds)]);
  if (!(await evaluate('0', SECONDS.toAnswer))) return;
  await evaluate("process.emit('exit', 130); void process.removeAllListeners('SIGINT')", SECONDS.toCleanUp);
  process.kill(process.pid, 'SIGINT');
  await sleep(1000 * SECONDS.toAnswer);
}

async function watch(): Promise<void> {
  const signalled = anyOf(workerData).catch(controlC);
  tell('ready');
  await signalled;
  tell('interrupted');
  await sleep(1000 * SECONDS.toEndByItself);
  await endDriver().catch(() => {}); // A Node may be built without the inspector.
  process.kill(process.pid, 'SIGKILL');
}

void watch();
