// A loop is drawn once. This is which round of each loop stands for it.
import type { Entry, Loop, Run, Stage } from '../src/model/run.ts';
import { numeral } from '../src/model/words.ts';
import { h } from './dom.ts';

const roundIn = ({ first, length }: Loop, stage: number): number => Math.floor((stage - first) / length);

export class Rounds {
  private readonly chosen = new Map<Loop, number>();

  constructor(
    private readonly run: Run,
    private readonly onChoice: (loop: Loop) => void,
  ) {}

  /** The run's entries, less those of the rounds that are not chosen. */
  get entries(): Entry[] {
    const { entries } = this.run;
    const isDrawn = (entry?: Entry): boolean => entry?.type !== 'stage' || this.isDrawn(entry.id);
    const isStage = ({ type }: Entry): boolean => type === 'stage';
    return entries.filter((entry, at) => {
      // A skip comes before the stage that it is about, and an exhibit after the stage that computed it.
      if (entry.type === 'skip') return isDrawn(entries.slice(at).find(isStage));
      return isDrawn(entries.slice(0, at + 1).findLast(isStage));
    });
  }

  loopOf(stage: number): Loop | undefined {
    return this.run.loops.find(({ first, length, rounds }) => stage >= first && stage < first + length * rounds);
  }

  isDrawn(stage: number): boolean {
    const loop = this.loopOf(stage);
    return !loop || roundIn(loop, stage) === (this.chosen.get(loop) ?? 0);
  }

  chooseRoundOf(stage: number): void {
    const loop = this.loopOf(stage);
    if (loop) this.chosen.set(loop, roundIn(loop, stage));
  }

  /** It offers the rounds that the report has kept. */
  chooser(loop: Loop): HTMLElement {
    const stages = this.run.entries.filter(
      (entry): entry is Stage => entry.type === 'stage' && this.loopOf(entry.id) === loop,
    );
    const options = [...new Set(stages.map(({ id }) => roundIn(loop, id)))].map((round) =>
      h('option', { value: round, selected: round === (this.chosen.get(loop) ?? 0) }, numeral(round + 1)),
    );
    const onchange = (): void => {
      this.chosen.set(loop, Number(select.value));
      this.onChoice(loop);
    };
    const select = h('select', { id: `loop-${loop.first}`, onchange }, options);
    return h('label', { class: 'rounds' }, '↻ Loop: round ', select, ` of ${numeral(loop.rounds)}`);
  }
}
