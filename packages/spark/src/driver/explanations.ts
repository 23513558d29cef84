// Why a task failed, when the cause is not an exception in the user's code.
import type { StageInfo, TaskAttempt } from '@kindling/core';
import { stepsOf } from './stage-message.ts';

const lastLines = (output: string): string => output.trim().split('\n').slice(-12).join('\n  ');

/** `summary` has the exit code, and `output` the last that the process printed. */
export function explainDeath(
  stage: StageInfo,
  { partition, worker }: TaskAttempt,
  deaths: number,
  summary: string,
  output: string,
): string {
  const times = deaths === 1 ? 'once' : `${deaths} times`;
  const lead = `The worker died ${times} on partition ${partition} of the stage (${stepsOf(stage)}), last as ${worker}`;
  if (output.includes('heap out of memory')) {
    return `${lead}: it ran out of memory. Hold less in your function, use more partitions, or raise --memory.`;
  }
  if (summary.endsWith(' 137')) {
    return `${lead}: it was killed, perhaps for its memory. Lower --memory, or raise spark.executor.memoryOverhead.`;
  }
  return `${lead}: ${summary}.\n  ${lastLines(output)}`.trim();
}

export function explainNoStart({ worker }: TaskAttempt, summary: string, output: string): string {
  return (
    `Node could not be started by ${worker} (${lastLines(output) || summary}). Install Node 20 or later on every ` +
    'worker and put it on their PATH, or name it with --conf spark.kindling.node=/path/to/node.'
  );
}

/** Spark's reasons come with Java's stack, which is in the log. */
export function explainLoss(reason: string): string {
  const remedy = reason.includes('OutOfMemoryError')
    ? ' Use more partitions, or raise spark.executor.memory or spark.driver.memory with --conf.'
    : '';
  return reason.split(/\n\s*(?:at |Driver stacktrace)/)[0].trim() + remedy;
}
