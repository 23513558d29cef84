// `--kill STAGE`, which shows a class how a lost task is run again.
import type { Context } from '@kindling/api';
import { UsageError } from '@kindling/api/command-line';

/** Returns the function to call when the job has ended, which says so if the stage never came. */
export function killWorkerIn(sc: Context, stage: number): () => void {
  const { backend, settings } = sc.driver;
  if (!backend.killWorkerIn) throw new UsageError(`--kill ends a worker thread, and ${settings.master} has none.`);
  backend.killWorkerIn(stage);
  let stages = 0;
  const stopListening = sc.on((event) => {
    if (event.type === 'stage-start') stages++;
    if (event.type === 'task-failed' && event.stage === stage && event.attempt === 1 && !sc.tracing)
      sc.notice(
        `Stage ${stage}, partition ${event.partition}: ${event.error}${event.willRetry ? ' The task runs again.' : ''}`,
      );
  });
  return () => {
    stopListening();
    if (stage >= stages)
      sc.notice(`--kill ${stage} ended no worker: stages are numbered from 0, and the job ran only ${stages}.`);
  };
}
