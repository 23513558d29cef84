// The progress line. It is drawn from events alone, and only on a terminal.
import type { EngineEvent, StageInfo } from '@kindling/core';
import type { Context } from '@kindling/api';
import { printable } from './printable.ts';

const BAR_WIDTH = 20;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';
const withoutWrapping = (text: string): string => `\x1b[?7l${text}\x1b[?7h`;

interface RunningStage {
  info: StageInfo;
  /** A set, because a partition whose output was lost finishes twice. */
  done: Set<number>;
  /** How much of its input each running task has read. */
  running: Map<number, number>;
  startedAt: number;
}

/** An estimate from less than this is mostly start-up. */
const ESTIMATE_AFTER = { seconds: 1, fraction: 0.01 };

function timeLeft(fraction: number, seconds: number): string {
  if (seconds < ESTIMATE_AFTER.seconds || fraction < ESTIMATE_AFTER.fraction || fraction >= 1) return '';
  const left = Math.ceil((seconds * (1 - fraction)) / fraction);
  return left < 100 ? `, ${left} s left` : `, ${Math.round(left / 60)} min left`;
}

/** The time taken is the action's, and the time left is the stage's. */
function lineFor({ info, done, running, startedAt }: RunningStage, seconds: number): string {
  const fraction = [...running.values()].reduce((sum, part) => sum + part, done.size) / Math.max(1, info.tasks);
  const left = timeLeft(fraction, (performance.now() - startedAt) / 1000);
  const filled = Math.min(BAR_WIDTH, Math.round(BAR_WIDTH * fraction));
  const bar = '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled);
  const stage = `${info.phase ? `${info.phase}, ` : ''}stage ${info.id} (${info.endedBy})`;
  return `${bar} ${done.size}/${info.tasks}  ${seconds.toFixed(1)} s${left}  ${printable(stage).replace(/\s/g, ' ')}`;
}

/** Shows the line while a stage runs. The function that it returns removes it for good. */
export function showProgress(sc: Context): () => void {
  const draw = process.stderr.write.bind(process.stderr);
  const stages = new Map<number, RunningStage>();
  let startedAt = 0;
  let drawnAt = 0;
  let shown = false;
  let inMidLine = false;

  function erase(): void {
    if (shown) draw(ERASE_LINE);
    shown = false;
  }

  function redraw(): void {
    const stage = [...stages.values()].at(-1);
    if (!stage || inMidLine) return erase();
    const line = lineFor(stage, (performance.now() - startedAt) / 1000);
    draw(ERASE_LINE + withoutWrapping(line.slice(0, (process.stderr.columns || 80) - 1)));
    shown = true;
    drawnAt = performance.now();
  }

  function follow(event: EngineEvent): void {
    if (event.type === 'job-start' && stages.size === 0) startedAt = performance.now();
    if (event.type === 'stage-start')
      stages.set(event.stage.id, {
        info: event.stage,
        done: new Set(),
        running: new Map(),
        startedAt: performance.now(),
      });
    if (event.type === 'task-end' || event.type === 'task-failed')
      stages.get(event.stage)?.running.delete(event.partition);
    if (event.type === 'task-end') stages.get(event.stage)?.done.add(event.partition);
    if (event.type === 'stage-end') stages.delete(event.stage);
    if (event.type === 'job-end') {
      for (const [id, { info }] of stages) if (info.job === event.job) stages.delete(id);
      erase();
    }
  }

  // Whatever else is written to the terminal takes the line's place, and the line is drawn again below it.
  for (const stream of [process.stdout, process.stderr].filter(({ isTTY }) => isTTY)) {
    const write = stream.write.bind(stream) as (...parts: unknown[]) => boolean;
    stream.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      erase();
      if (chunk.length > 0) inMidLine = chunk.at(-1) !== (typeof chunk === 'string' ? '\n' : 10);
      return write(chunk, ...rest);
    };
  }

  sc.driver.onProgress = ({ stage, partition, fraction }) => {
    stages.get(stage)?.running.set(partition, fraction);
    // An inline task keeps the timer from firing.
    if (performance.now() - drawnAt >= REDRAW_MS) redraw();
  };
  const timer = setInterval(redraw, REDRAW_MS).unref();
  const stopFollowing = sc.on(follow);
  return () => {
    clearInterval(timer);
    stopFollowing();
    sc.driver.onProgress = undefined;
    erase();
  };
}

export function canShowProgress(): boolean {
  return process.stderr.isTTY && process.env.TERM !== 'dumb';
}
