// A Node process on an executor: it runs one task at a time.
import { deserialize, serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { readRange, runTask, type StageCode, type TaskHost, type TaskOrder, useRemoteFiles } from '@kindling/core';
import { inputsOf, type SentBroadcast, type ShippedCode } from '../assignment.ts';
import { SparkFiles } from '../files/spark-files.ts';
import { type Fields, textOf } from '../messages.ts';
import { ask, receive, send } from './pipe.ts';
import { forDriver, loadModule } from './places.ts';

/** The bytes of each broadcast, by its first piece, for as long as something uses them. */
const fetched = new Map<number, WeakRef<Uint8Array>>();
let lastCode: StageCode;

function fetchBroadcast({ length, pieces }: SentBroadcast): Uint8Array {
  const bytes = new Uint8Array(length);
  let filled = 0;
  for (const id of pieces) {
    const piece = ask(['fetch', id])[2];
    bytes.set(piece, filled);
    filled += piece.length;
  }
  return bytes;
}

function withBroadcasts({ code, broadcasts: sent }: ShippedCode): StageCode {
  const broadcasts = code.broadcasts.map((value, i) => {
    const [first] = sent[i].pieces;
    const bytes = fetched.get(first)?.deref() ?? fetchBroadcast(sent[i]);
    fetched.set(first, new WeakRef(bytes));
    return { ...value, bytes };
  });
  return { ...code, broadcasts };
}

/** The bridge has copied the task's inputs to the file `spool`. `places` has the offset and length of each frame. */
function readerOf(task: TaskOrder, spool: string, places: Fields): TaskHost['read'] {
  const placesOf = new Map(inputsOf(task).map(({ store, partition }, i) => [`${store}/${partition}`, places[i]]));
  return function* ({ store, partition }) {
    const index = new DataView(placesOf.get(`${store}/${partition}`)!.buffer);
    for (let at = 0; at < index.byteLength; at += 16) {
      yield readRange(spool, index.getFloat64(at), index.getFloat64(at + 8));
    }
  };
}

async function carryOut([, code, order, scratch, spool, ...places]: Fields): Promise<void> {
  const shipped: ShippedCode = deserialize(code);
  const task: TaskOrder = deserialize(order);
  lastCode = withBroadcasts(shipped);
  const outcome = await runTask(lastCode, task, {
    read: readerOf(task, textOf(spool), places),
    write: (partition, frame) => send(['frame', partition, frame]),
    scratch: textOf(scratch),
    loadModule,
  });
  if (!('failure' in outcome)) return send(['done', serialize(outcome)]);
  const error = forDriver(outcome.failure.error, shipped.runtimeOnDriver);
  send(['threw', `${error.name}: ${error.message}`, serialize({ ...outcome.failure, error })]);
}

/** A task in a loop would never notice that its executor was killed. */
function endWithParent(): void {
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(process.pid, 'SIGKILL'), 500)`;
  new Worker(watch, { eval: true }).unref();
}

async function serve(): Promise<void> {
  if (parseInt(process.versions.node) < 20) throw new Error(`This is Node ${process.versions.node}.`);
  endWithParent();
  useRemoteFiles(new SparkFiles(ask));
  process.once('beforeExit', () => console.error('The task waited for a promise that never resolves.'));
  send(['hello']);
  for (;;) {
    await carryOut(receive());
    // Lets the task's last output and timers go out before the process blocks.
    await new Promise(setImmediate);
  }
}

void serve();
