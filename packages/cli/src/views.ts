// Joins the command to the views. It is loaded only for `explain` and `--report`.
import { type Slide, writeFileWhole } from '@kindling/core';
import { checkReportPath, Recorder, reportOf, type Run, withLecture } from '@kindling/explain';
import { RunTracer } from '@kindling/trace';
import type { Context } from '@kindling/api';
import { UsageError } from '@kindling/api/command-line';
import { describeError } from './command/describe-error.ts';

export interface ViewSettings {
  /** Where to write the HTML page. */
  report?: string;
  explain?: boolean;
  step?: boolean;
  follow?: string;
  /** Whether `explain` tells every step, and not the lecture. */
  all?: boolean;
  hasLecture?: boolean;
  /** The job and its arguments, as they were typed. */
  title: string;
}

export interface Views {
  /** Ends the recording, and makes the slides. The job's result stands, whatever goes wrong with them. */
  addLecture(make: () => Slide[] | Promise<Slide[]>): Promise<void>;
  /** Called once, on success, failure or interruption. After a signal, it has half a second. */
  finish(error?: unknown): Promise<void>;
}

export async function attachViews(sc: Context, settings: ViewSettings): Promise<Views> {
  const { report, explain, step, all, hasLecture, title } = settings;
  // Text is read in this normal form.
  const follow = settings.follow?.normalize('NFC');
  if (follow === '') throw new UsageError('--follow needs some text to look for.');
  if (report !== undefined) checkReportPath(report);

  const lecture = hasLecture && !all && follow === undefined;
  const story = explain ? new (await import('@kindling/explain/terminal')).Story({ step, follow, lecture }) : undefined;
  const recorder = new Recorder({ title, follow });
  recorder.onEntry = story?.tell;
  const stopRecording = sc.on(recorder.hear);
  sc.driver.startTracing(new RunTracer({ follow, afterStage: story?.catchUp }));
  let lectured: Run | undefined;
  return {
    async addLecture(make) {
      if (report === undefined && !lecture) return;
      // What the lecture computes is no part of the job.
      stopRecording();
      sc.driver.scheduler.tracer = undefined;
      lectured = recorder.finish();
      try {
        lectured = withLecture(lectured, await make());
      } catch (error) {
        const message = `The lecture is left out. ${await describeError(error)}`;
        lectured.notices.push(message);
        sc.notice(message);
      }
    },

    async finish(error) {
      stopRecording();
      const failure = error === undefined ? undefined : await describeError(error);
      const run = lectured ? { ...lectured, error: failure } : recorder.finish(failure);
      try {
        if (report !== undefined) {
          checkReportPath(report);
          writeFileWhole(report, reportOf(run));
        }
      } finally {
        await story?.finish(run);
      }
    },
  };
}
