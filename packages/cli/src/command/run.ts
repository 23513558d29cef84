// `kindling run` and `kindling explain`.
import type { Job } from '@kindling/api';
import { parseCommandLine, preparePaths } from '@kindling/api/command-line';
import { loadJob } from '../compile/load-job.ts';
import type { Views, ViewSettings } from '../views.ts';
import { whereFlagGoes, withUsage, type RunValues } from './commands.ts';
import { ending } from './ending.ts';
import { startEngine } from './engine.ts';
import { INTERRUPTED, reportFailure } from './exit.ts';
import { findJob } from './find-job.ts';
import { killWorkerIn } from './kill.ts';
import { canShowProgress, showProgress } from './progress.ts';
import { dieIfThreadsAreStuck } from './signals.ts';

/** Prints the job's help, if that is what its arguments ask for. */
async function showedHelp(file: string, invocation: string, argv: string[]): Promise<boolean> {
  if (!argv.includes('--help') && !argv.includes('-h')) return false;
  const job = await loadJob(file);
  if (parseCommandLine(job, argv) !== 'help') return false;
  const { helpFor } = await import('@kindling/cli/help');
  process.stdout.write(helpFor(invocation, job));
  return true;
}

/** Runs the job, and gives the exit status. */
export async function run(values: RunValues, wanted: Omit<ViewSettings, 'title'>): Promise<number> {
  const invocation = `kindling ${wanted.explain ? 'explain' : 'run'} ${values.job}`;
  const file = findJob(values.job);
  if (await showedHelp(file, invocation, values.argv)) return 0;

  const sc = startEngine(values);
  const hideProgress = !values.quiet && !wanted.explain && canShowProgress() ? showProgress(sc) : undefined;
  let job: Job | undefined;
  let views: Views | undefined;

  async function work(): Promise<void> {
    job = await loadJob(file);
    const given = parseCommandLine(job, values.argv, { adviseOn: (flag) => whereFlagGoes(flag, values.job) });
    if (given === 'help') return;
    await preparePaths(sc, job, given);
    if (wanted.explain || wanted.report) {
      const { attachViews } = await import('@kindling/cli/views');
      const title = [values.job, ...values.argv].join(' ');
      views = await attachViews(sc, { ...wanted, title, hasLecture: job.lecture !== undefined });
    }
    const checkKill = values.kill === undefined ? undefined : killWorkerIn(sc, values.kill);
    const result = await job.run(sc, given);
    checkKill?.();
    if (job.lecture) await views?.addLecture(job.lecture.bind(job, sc, given, result));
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
