// Joins the command to the views. It is loaded only for `explain` and `--report`.
import { writeFileWhole } from '@kindling/core';
import { checkReportPath, Recorder, reportOf } from '@kindling/explain';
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
  /** The job and its arguments, as they were typed. */
  title: string;
}

export interface Views {
  /** Called once, on success, failure or interruption. After a signal, it has half a second. */
  finish(error?: unknown): Promise<void>;
}

export async function attachViews(sc: Context, settings: ViewSettings): Promise<Views> {
  const { report, explain, step, title } = settings;
  // Text is read in this normal form.
  const follow = settings.follow?.normalize('NFC');
  if (follow === '') throw new UsageError('--follow needs some text to look for.');
  if (report !== undefined) checkReportPath(report);

  const story = explain ? new (await import('@kindling/explain/terminal')).Story({ step, follow }) : undefined;
  const recorder = new Recorder({ title, follow });
  recorder.onEntry = story?.tell;
  const stopRecording = sc.on(recorder.hear);
  sc.driver.startTracing(new RunTracer({ follow, afterStage: story?.catchUp }));
  return {
    async finish(error) {
      stopRecording();
      const run = recorder.finish(error === undefined ? undefined : await describeError(error));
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
