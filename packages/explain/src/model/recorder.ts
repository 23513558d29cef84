import type { EngineEvent, StageInfo } from '@kindling/core';
import { Loops } from './loops.ts';
import { Repeats } from './repeats.ts';
import type { Entry, Funnel, Read, Run, Stage } from './run.ts';
import { Sources } from './sources.ts';
import { StageLog } from './stage-log.ts';
import { numeral } from './words.ts';

type EventOf<Type> = Extract<EngineEvent, { type: Type }>;

/** Of a run with more entries than these, the middle is forgotten. */
const KEPT = { first: 300, last: 100 };
const MOST_NOTICES = 100;

const stageIdOf = (entry: Entry | StageLog): number | undefined =>
  entry instanceof StageLog ? entry.info.id : entry.type === 'stage' ? entry.id : undefined;

/** Turns the stream of events into a `Run`. */
export class Recorder {
  /** Hears of each entry when it and all that began before it have ended. */
  onEntry?: (entry: Entry) => void;
  private readonly entries: Entry[] = [];
  private readonly waiting: (Entry | StageLog)[] = [];
  private readonly running = new Map<number, StageLog>();
  private readonly jobs = new Map<number, EventOf<'job-start'>>();
  private readonly writers = new Map<number, Read>();
  private readonly repeats = new Repeats();
  private readonly loops = new Loops();
  private readonly sources = new Sources();
  private readonly phases: string[] = [];
  private readonly funnels = new Map<string, Funnel>();
  private readonly counters = new Map<string, number>();
  private readonly notices: string[] = [];
  private readonly totals = { stages: 0, tasks: 0, shuffles: 0, shuffledBytes: 0, spills: 0, retries: 0 };
  private complete = true;
  private last = { time: 0, heardAt: process.uptime() };

  constructor(private readonly heading: Pick<Run, 'title' | 'follow'>) {}

  readonly hear = (event: EngineEvent): void => {
    this.last = { time: event.time, heardAt: process.uptime() };
    this.note(event);
    this.release();
  };

  /** The run up to now, which is its end. */
  finish(error?: string): Run {
    const milliseconds = this.last.time + (process.uptime() - this.last.heardAt) * 1000;
    for (const log of this.running.values()) this.close(log, milliseconds, error ?? 'The job ended first.');
    this.release();
    const { entries, totals, complete, notices } = this;
    return {
      ...{ ...this.heading, error, milliseconds, entries, totals, complete, notices },
      loops: this.loops.find(),
      slides: [],
      funnels: [...this.funnels.values()],
      counters: [...this.counters].map(([name, value]) => ({ name, value: numeral(value) })),
      sources: this.sources.excerpts,
    };
  }

  private note(event: EngineEvent): unknown {
    switch (event.type) {
      case 'phase-start':
        return this.phases.push(event.phase);
      case 'phase-end':
        return this.phases.splice(this.phases.lastIndexOf(event.phase), 1);
      case 'job-start':
        return this.jobs.set(event.job, event);
      case 'job-end':
        return this.endJob(event);
      case 'stage-start':
        return this.open(event.stage);
      case 'stage-end':
        return this.running.has(event.stage) && this.close(this.running.get(event.stage)!, event.time);
      case 'stage-skipped':
        return this.skip(event);
      case 'task-start':
      case 'task-end':
      case 'task-failed':
        return this.running.get(event.stage)?.add(event);
      case 'exhibit':
        return this.waiting.push({ ...event, phase: this.phases.at(-1) });
      case 'funnel':
        return this.funnels.set(event.name, { name: event.name, steps: event.steps });
      case 'counter':
        return this.counters.set(event.name, event.value);
      case 'notice':
        return this.notices.length < MOST_NOTICES && this.notices.push(event.message);
    }
  }

  private open(info: StageInfo): void {
    const job = this.jobs.get(info.job)!;
    const reads = info.reads.flatMap((store) => this.writers.get(store) ?? []);
    const log = new StageLog(info, { action: job.action, internal: job.internal, reads }, job);
    if (info.writes) this.setWriters(info, (earlier) => [...earlier, info.id]);
    this.running.set(info.id, log);
    // Stages that run at once may start in either order, and are told in that of their numbers.
    const later = this.waiting.findIndex((entry) => (stageIdOf(entry) ?? -1) > info.id);
    this.waiting.splice(later < 0 ? this.waiting.length : later, 0, log);
  }

  /** It makes a new `Read`, since the stages that hold the old one read what was there at the time. */
  private setWriters({ writes, end, endedFor }: StageInfo, change: (earlier: number[]) => number[]): void {
    const stages = change(this.writers.get(writes!.store)?.stages ?? []);
    this.writers.set(writes!.store, { stages, end, operator: endedFor?.id });
  }

  private skip({ job, store, because, operator }: EventOf<'stage-skipped'>): void {
    const { action } = this.jobs.get(job)!;
    const [place, stages] = [this.sources.placeOf(operator.site), this.writers.get(store)?.stages ?? []];
    this.waiting.push({ type: 'skip', job, action, because, name: operator.name, place, stages });
  }

  private endJob({ job, error, time }: EventOf<'job-end'>): void {
    for (const log of this.running.values())
      if (log.info.job === job) this.close(log, time, error ?? 'It was stopped.');
  }

  private close(log: StageLog, time: number, error?: string): void {
    const { info } = log;
    this.running.delete(info.id);
    if (info.writes && error !== undefined) this.setWriters(info, (earlier) => earlier.filter((id) => id !== info.id));
    this.waiting[this.waiting.indexOf(log)] = log.close(time, this.sources, error);
  }

  private release(): void {
    while (this.waiting.length > 0 && !(this.waiting[0] instanceof StageLog)) {
      const entry = this.waiting.shift() as Entry;
      if (entry.type === 'stage') this.account(entry);
      if (this.entries.push(entry) > KEPT.first + KEPT.last) this.entries.splice(KEPT.first, 1);
      this.onEntry?.(entry);
    }
  }

  private account(stage: Stage): void {
    const { totals } = this;
    totals.stages++;
    totals.tasks += stage.tasks;
    totals.shuffles += Number(stage.shuffle !== undefined);
    totals.shuffledBytes += stage.shuffle ? stage.written.bytes : 0;
    for (const { spills, attempt } of stage.attempts) {
      totals.spills += spills;
      totals.retries += Number(attempt > 1);
    }
    this.complete &&= stage.steps.every(({ complete }) => complete);
    this.repeats.mark(stage);
    this.loops.note(stage);
  }
}
