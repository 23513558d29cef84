// A worker thread: it runs one task at a time.
import '@kindling/local/code-cache';
import { parentPort } from 'node:worker_threads';
import { readRange, runTask, type StorePartition } from '@kindling/core';
import { Arena } from './arena.ts';
import { writeOutputDirectly } from './direct-output.ts';
import { type Assignment, inputKey, type Place, type Report } from './messages.ts';
import { StoreWriter } from './store-writer.ts';

const driver = parentPort!;

async function carryOut({ attempt, code, task, inputs, folder, arena: memory }: Assignment): Promise<Report> {
  const arena = new Arena(memory);
  const writer = new StoreWriter(arena, attempt, folder);
  const placesOf = ({ store, partition }: StorePartition): Place[] => inputs.get(inputKey(store, partition))!;
  function* read(from: StorePartition): Iterable<Uint8Array> {
    for (const { offset, length, file } of placesOf(from)) {
      yield file === undefined ? arena.view(offset, length) : readRange(file, offset, length);
    }
  }
  const outcome = await runTask(code, task, {
    read,
    write: (to, frame) => writer.write(to, frame),
    scratch: folder,
    bytesIn: (from) => placesOf(from).reduce((bytes, { length }) => bytes + length, 0),
    progress: (fraction) => driver.postMessage(fraction),
  });
  writer.file?.close();
  if (writer.file && 'metrics' in outcome) {
    outcome.metrics.spills++;
    outcome.metrics.spilledBytes += writer.file.size;
  }
  return { outcome, outputs: writer.outputs };
}

writeOutputDirectly();
driver.on('message', async (assignment: Assignment) => {
  // With the port not holding it open, a thread whose task awaits what can never come ends, and does not hang.
  driver.unref();
  const report = await carryOut(assignment);
  driver.ref();
  const frames = 'result' in report.outcome ? report.outcome.result : [];
  driver.postMessage(
    report,
    frames.map(({ buffer }) => buffer as ArrayBuffer),
  );
});
