// `kindling explain`: tells a run on standard output while it happens.
import type { Entry, Run, Stage } from '../model/run.ts';
import { isPlumbing } from '../model/steps.ts';
import { counted, size, whySkipped } from '../model/words.ts';
import type { Look } from './columns.ts';
import { EnterKey } from './enter-key.ts';
import { rule, tellCounters, tellExhibit, tellFunnel } from './parts.ts';
import { tellSlide } from './slide.ts';
import { type Page, tellBriefly, tellInALine, tellStage } from './stage.ts';
import { paintFor, WIDTH, wrap } from './text.ts';

const PROMPT = 'Press Enter to go on.';
const ERASE_LINE_ABOVE = '\x1b[A\x1b[K';
/** How many stages of loops get their line. */
const MOST_REPEATS = 6;

export interface StorySettings {
  step?: boolean;
  follow?: string;
  /** Whether to list the stages a line each, since slides are to follow. */
  lecture?: boolean;
}

export class Story {
  private readonly look: Look;
  private readonly enter?: EnterKey;
  private readonly untold: Page[] = [];
  private readonly skipsTold = new Set<string>();
  private telling = Promise.resolve();
  private listsStages: boolean;
  private phase?: string;
  private pagesTold = 0;
  private repeats = 0;
  private passedOver = 0;
  private foundFollowed = false;

  constructor({ step, follow, lecture = false }: StorySettings) {
    this.listsStages = lecture;
    this.look = { paint: paintFor(process.stdout, process.env), follow };
    this.enter = step ? new EnterKey() : undefined;
  }

  readonly tell = (entry: Entry): void => {
    if (this.listsStages && (entry.type !== 'stage' || entry.error === undefined))
      return entry.type === 'stage' ? this.list(entry) : undefined;
    const pages = this.pagesOf(entry);
    if (pages.length === 0) return;
    if (entry.type !== 'skip' && entry.phase !== this.phase) {
      this.phase = entry.phase;
      if (entry.phase !== undefined) pages[0].unshift(rule(`Phase: ${entry.phase}`, '━', this.look.paint), '');
    }
    this.untold.push(...(entry.type === 'skip' ? [] : this.notePassedOver()), ...pages);
    // A failure is told at once, ahead of the command's own message.
    if (!this.enter || (entry.type === 'stage' && entry.error !== undefined)) this.flush();
  };

  /** Tells what has happened, a page for each Enter. The job waits for this, so its own output comes in its place. */
  readonly catchUp = (): Promise<void> =>
    (this.telling = this.telling.then(async () => {
      while (this.untold.length > 0) {
        if (this.pagesTold > 0) await this.waitForEnter();
        this.write(this.untold.shift());
      }
    }));

  async finish(run: Run): Promise<void> {
    const { paint } = this.look;
    if (this.listsStages) this.endList(run);
    const funnels = this.listsStages && run.slides.length > 0 ? [] : run.funnels;
    this.untold.push(...this.notePassedOver(), ...funnels.map((funnel) => tellFunnel(funnel, paint)));
    if (run.counters.length > 0) this.untold.push(tellCounters(run, paint));
    if (run.error === undefined) await this.catchUp();
    this.enter?.close();
    if (run.error === undefined) this.untold.push(wrap(this.summaryOf(run), WIDTH));
    this.flush();
  }

  private list(stage: Stage): void {
    const isNewPhase = stage.phase !== this.phase || stage.id === 0;
    this.phase = stage.phase;
    const heading = rule(stage.phase === undefined ? 'Stages' : `Phase: ${stage.phase}`, '─', this.look.paint);
    process.stdout.write(`${[...(isNewPhase ? [heading] : []), ...tellInALine(stage, this.look)].join('\n')}\n`);
  }

  /** Tells the slides or, if the job turned out to have none for this run, the steps after all. */
  private endList(run: Run): void {
    if (run.error !== undefined) return;
    process.stdout.write('\n');
    this.untold.push(...run.slides.map((_, index) => tellSlide(run, index, this.look.paint)));
    if (run.slides.length > 0) return;
    this.listsStages = false;
    this.phase = undefined;
    for (const entry of run.entries) this.tell(entry);
  }

  private pagesOf(entry: Entry): Page[] {
    const { paint, follow } = this.look;
    if (entry.type === 'exhibit') {
      const rows = entry.rows.filter((row) => row.includes(follow ?? ''));
      return rows.length > 0 ? [tellExhibit({ ...entry, rows }, paint)] : [];
    }
    if (entry.type === 'skip') {
      const kind = JSON.stringify([entry.because, entry.name, entry.place]);
      if (this.skipsTold.has(kind)) return [];
      this.skipsTold.add(kind);
      return [wrap(whySkipped(entry), WIDTH).map((line) => paint('yellow', line))];
    }
    this.foundFollowed ||= entry.steps.some(({ lanes }) => lanes.some(({ records }) => records.length > 0));
    if (isPlumbing(entry)) return [tellBriefly(entry, this.look)];
    if (entry.repeats === undefined || entry.error !== undefined) return tellStage(entry, this.look);
    if (++this.repeats <= MOST_REPEATS) return [tellBriefly(entry, this.look)];
    this.passedOver++;
    return [];
  }

  private notePassedOver(): Page[] {
    const count = this.passedOver;
    this.passedOver = 0;
    return count > 0 ? [[`… and ${counted(count, 'more stage')} like those above.`]] : [];
  }

  private summaryOf({ totals, complete }: Run): string {
    const { follow } = this.look;
    if (totals.stages === 0) return 'The job ran no action, so there is no stage to show.';
    const shuffles =
      totals.shuffles > 0 ? `${counted(totals.shuffles, 'shuffle')} of ${size(totals.shuffledBytes)}` : 'no shuffle';
    const facts = `In all: ${counted(totals.stages, 'stage')}, ${counted(totals.tasks, 'task')}, ${shuffles}.`;
    if (this.listsStages) return `${facts} --all shows every step.`;
    if (follow !== undefined) return this.foundFollowed ? facts : `${facts} No record holds "${follow}".`;
    return complete ? facts : `${facts} The records shown are a sample; the counts are of all.`;
  }

  private async waitForEnter(): Promise<void> {
    const isLive = process.stdin.isTTY && process.stderr.isTTY;
    if (isLive) process.stderr.write(this.look.paint('dim', PROMPT));
    await this.enter?.wait();
    if (isLive) process.stderr.write(ERASE_LINE_ABOVE);
  }

  private flush(): void {
    for (const page of this.untold.splice(0)) this.write(page);
  }

  private write(page?: Page): void {
    if (!page) return;
    this.pagesTold++;
    process.stdout.write(`${page.join('\n')}\n\n`);
  }
}
