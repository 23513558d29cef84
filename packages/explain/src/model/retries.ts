// What the views say of a task that failed and was run again.
import type { Stage } from './run.ts';
import { onlyReceives } from './steps.ts';
import { counted, readName, stepTitle } from './words.ts';

export interface Retry {
  cause: string;
  /** It ends in a colon, for `lineage` to follow. */
  remedy: string;
  /** What the task read, and then each step that it ran. */
  lineage: string[];
}

/** The stage's first retry, if it had any. */
export function retryOf(stage: Stage): Retry | undefined {
  const { attempts, reads, steps, endedBy } = stage;
  const retries = attempts.filter(({ attempt }) => attempt > 1);
  const failed = attempts.find(
    (one) => one.outcome === 'failed' && retries.some(({ partition }) => partition === one.partition),
  );
  if (!failed) return undefined;
  const { partition, worker, error = '' } = failed;
  const ran = steps.filter((step) => step.lanes.length > 0 && !onlyReceives(stage, step)).map(stepTitle);
  const inAll = retries.length > 1 ? ` The stage took ${counted(retries.length, 'retry', 'retries')} in all.` : '';
  return {
    cause: `The task for partition ${partition} failed on ${worker}. ${error.split('\n')[0]}${inAll}`,
    remedy: 'It was run again, from the lineage of its partition:',
    lineage: [...(reads.length > 0 ? [reads.map(readName).join(' and ')] : []), ...(ran.length > 0 ? ran : [endedBy])],
  };
}
