// The build preloads this into each thread of a run, to save the code caches.
import { writeFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { scripts } from '@kindling/boot';

function save(): void {
  for (const [cache, script] of scripts) writeFileSync(cache, script.createCachedData());
}

if (parentPort) {
  // A worker is ended without notice, so it saves before each of its reports.
  const report = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (...message) => {
    save();
    report(...message);
  };
} else process.on('exit', save);
