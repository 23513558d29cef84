import { arg, type Context, job, runJob } from 'kindling';

/** A job's declared outputs are checked before it runs, so a job that does nothing else is the check. */
const check = job({ options: { folder: arg.output({ many: true }), input: arg.input({ many: true }) }, run() {} });

/** Refuses now, and not after the first query, a folder that cannot be written or that holds an input. */
export function checkFolders(sc: Context, folders: string[], inputs: string[]): Promise<void> {
  return runJob(check, sc, [...folders.map((path) => `--folder=${path}`), ...inputs.map((path) => `--input=${path}`)]);
}
