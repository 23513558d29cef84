// `kindling run` and `kindling explain`.
import { preparePaths } from '../prepare-paths.ts';
import { loadJob } from '../compile/load-job.ts';
import type { Context } from '../context.ts';
import type { Job } from '../job.ts';
import { parseCommandLine } from '../parse.ts';
import { errorForUser } from '../usage-error.ts';
import type { Views, ViewSettings } from '../views.ts';
import { whereFlagGoes, withUsage, type RunValues } from './commands.ts';
import { startEngine } from './engine.ts';
import { INTERRUPTED, reportFailure } from './exit.ts';
import { findJob } from './find-job.ts';
import { canShowProgress, showProgress } from './progress.ts';
import { dieIfThreadsAreStuck, onInterruption } from './signals.ts';

/** How a run ends. The first of these to happen counts. */
type Ending = { how: 'done' } | { how: 'failed'; error: unknown } | { how: 'interrupted'; error: Error };

/** Resolves when the job has ended, in whatever way. */
function ending(sc: Context, work: Promise<void>, writesFiles: () => boolean): Promise<Ending> {
  return new Promise((end) => {
    const fail = (error: unknown): void => end({ how: 'failed', error });
    let returned = false;
    work.then(() => (returned = true), fail);

    // As in any Node script, what the job started and did not await runs to its end.
    process.on('beforeExit', () => {
      if (returned) end({ how: 'done' });
      else fail(errorForUser('The job is waiting for a promise that nothing is left to settle.'));
    });
    process.on('uncaughtException', fail).on('unhandledRejection', fail);
    process.stderr.on('error', () => {});
    process.stdout.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') fail(errorForUser(`Cannot write to standard output: ${error.message}`));
      else if (!writesFiles()) end({ how: 'done' }); // The reader, such as `head`, has all that it wants.
    });
    onInterruption(sc, () => end({ how: 'interrupted', error: errorForUser('Interrupted.') }));
  });
}

/** Runs the job, and gives the exit status. */
export async function run(values: RunValues, wanted: Omit<ViewSettings, 'title'>): Promise<number> {
  const invocation = `kindling ${wanted.explain ? 'explain' : 'run'} ${values.job}`;
  const file = findJob(values.job);
  // The workers start first, so that they get ready while the job loads.
  const sc = startEngine(values.argv.includes('--help') ? { ...values, master: 'local[1]' } : values);
  const hideProgress = !values.quiet && !wanted.explain && canShowProgress() ? showProgress(sc) : undefined;
  let job: Job | undefined;
  let views: Views | undefined;

  async function work(): Promise<void> {
    job = await loadJob(file);
    const given = parseCommandLine(job, values.argv, { adviseOn: (flag) => whereFlagGoes(flag, values.job) });
    if (given === 'help') {
      const { helpFor } = await import('@kindling/cli/help');
      return void process.stdout.write(helpFor(invocation, job));
    }
    await preparePaths(sc, job, given);
    if (wanted.explain || wanted.report) {
      const { attachViews } = await import('@kindling/cli/views');
      const { report, explain, step, follow } = wanted;
      views = await attachViews(sc, { report, explain, step, follow, title: [values.job, ...values.argv].join(' ') });
    }
    await job.run(sc, given);
  }

  const writesFiles = (): boolean =>
    Object.values({ ...job?.args, ...job?.options }).some(({ kind }) => kind === 'output');
  const end = await ending(sc, work(), writesFiles);
  hideProgress?.();
  const error = end.how === 'done' ? undefined : end.error;
  let status = end.how === 'done' ? 0 : reportFailure(job ? withUsage(error, invocation, job) : error);
  const alsoReport = (failure: unknown): void => {
    status = Math.max(status, reportFailure(failure));
  };
  await Promise.all([views?.finish(error).catch(alsoReport), sc.stop()]);
  if (end.how !== 'interrupted') return status;
  await dieIfThreadsAreStuck();
  return INTERRUPTED;
}
