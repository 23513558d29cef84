// Joins the command to the views. It is loaded only for `explain` and `--report`.
import type { Context } from './context.ts';
import { errorForUser } from './usage-error.ts';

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

export async function attachViews(_sc: Context, settings: ViewSettings): Promise<Views> {
  throw errorForUser(`This build has no ${settings.explain ? 'explain' : '--report'} view.`);
}
