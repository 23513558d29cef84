import type { StageCode, TaskSuccess } from '../model/backend.ts';

/** Runs a task, under V8's sampling profiler if the driver has asked for that. */
export async function profiled(code: StageCode, run: () => Promise<TaskSuccess>): Promise<TaskSuccess> {
  if (code.profileFolder === undefined) return run();
  const session = new (await import('node:inspector/promises')).Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.start');
    const outcome = await run();
    return { ...outcome, profile: (await session.post('Profiler.stop')).profile };
  } finally {
    session.disconnect();
  }
}
