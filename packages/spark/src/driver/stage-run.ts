import { deserialize } from 'node:v8';
import type { StageObserver, StageOrder, TaskAttempt, TaskSuccess } from '@kindling/core';
import { type Fields, textOf } from '../messages.ts';
import { MAX_DEATHS } from '../options.ts';
import type { Shipment } from '../ship/shipper.ts';
import type { Application } from './application.ts';
import { explainDeath, explainLoss, explainNoStart } from './explanations.ts';
import { stageMessage, stepsOf } from './stage-message.ts';

interface TaskState {
  /** By Spark's own number for each. */
  attempts: Map<string, TaskAttempt>;
  exceptions: number;
  deaths: number;
  succeeded: boolean;
}

/** One stage on Spark. Spark tries a failed task again by itself; this calls the stage off when that is not wanted. */
export class StageRun {
  private readonly tasks = new Map<number, TaskState>();
  private failure?: { error: unknown };
  private settle!: { resolve(): void; reject(error: unknown): void };

  constructor(
    private readonly order: StageOrder,
    private readonly observer: StageObserver,
    private readonly application: Application,
    private readonly retries: number,
  ) {
    for (const { partition } of order.tasks) {
      this.tasks.set(partition, { attempts: new Map(), exceptions: 0, deaths: 0, succeeded: false });
    }
  }

  start(shipment: Shipment): Promise<void> {
    this.application.send(stageMessage(this.order, shipment));
    return new Promise((resolve, reject) => (this.settle = { resolve, reject }));
  }

  hear(kind: string, fields: Fields): void {
    if (kind === 'ended') return this.end(fields.map(textOf).at(0));
    if (this.failure) return;
    try {
      this.hearOfTask(kind, fields);
    } catch (error) {
      this.failure = { error };
      this.application.send(['cancel', this.order.info.id]);
    }
  }

  private hearOfTask(kind: string, fields: Fields): void {
    const [partition, number, worker] = fields.slice(0, 3).map(textOf);
    const task = this.tasks.get(Number(partition))!;
    if (task.succeeded) return;
    // The news of a task's success can overtake that of its start.
    let attempt = task.attempts.get(number);
    if (!attempt) {
      attempt = { stage: this.order.info.id, partition: Number(partition), attempt: task.attempts.size + 1, worker };
      task.attempts.set(number, attempt);
      this.observer.started(attempt);
    }
    if (kind === 'failed') this.taskFailed(task, attempt, fields.slice(3));
    if (kind !== 'succeeded') return;
    task.succeeded = true;
    const outcome: TaskSuccess = deserialize(fields[3]);
    this.observer.succeeded(attempt, { ...outcome, notices: [...outcome.notices, ...this.application.notices] });
  }

  private taskFailed(task: TaskState, attempt: TaskAttempt, [how, summary, details]: Fields): void {
    const report = (cause: Parameters<StageObserver['failed']>[1], willRetry: boolean): void => {
      const error = this.observer.failed(attempt, cause, willRetry);
      if (!willRetry) throw error;
    };
    const { application, order } = this;
    switch (textOf(how)) {
      case 'threw':
        return report(deserialize(details), ++task.exceptions <= this.retries);
      case 'died': {
        const cause = explainDeath(order.info, attempt, ++task.deaths, textOf(summary), textOf(details));
        return report(application.failure(cause), task.deaths < MAX_DEATHS);
      }
      case 'unstarted':
        return report(application.failure(explainNoStart(attempt, textOf(summary), textOf(details))), false);
      default:
        // Such as a lost executor. Spark decides how often to try again.
        return report(application.failure(explainLoss(textOf(summary))), true);
    }
  }

  private end(sparkError?: string): void {
    if (this.failure) return this.settle.reject(this.failure.error);
    if (sparkError === undefined && [...this.tasks.values()].every((task) => task.succeeded)) {
      return this.settle.resolve();
    }
    const cause = explainLoss(sparkError ?? 'a task ended without a report');
    this.settle.reject(this.application.failure(`Spark gave up the stage (${stepsOf(this.order.info)}): ${cause}`));
  }
}
