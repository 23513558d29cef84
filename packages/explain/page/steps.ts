// All that the report says of a run apart from the lecture: the graph, the player, and the charts under them.
import type { Loop, Run, Stage } from '../src/model/run.ts';
import { h, setChildren } from './dom.ts';
import { Graph } from './graph/graph.ts';
import { header } from './header.ts';
import { numbersSection } from './numbers.ts';
import { Player } from './player/player.ts';
import { type Scene, scenesOf } from './player/scenes.ts';
import { Rounds } from './rounds.ts';
import { shufflesSection } from './shuffles.ts';
import { sourceSection } from './source.ts';
import { timelineSection } from './timeline.ts';

const isStage = (entry: Run['entries'][number]): entry is Stage => entry.type === 'stage';

export class Steps {
  readonly element = h('main');
  sections: HTMLElement[] = [];
  private readonly rounds: Rounds;
  private scenes: Scene[] = [];
  private player?: Player;
  private graph?: Graph;
  private started = false;

  constructor(private readonly run: Run) {
    this.rounds = new Rounds(run, (loop) => this.showRound(loop));
    const troubled = run.entries
      .filter(isStage)
      .findLast(({ error, attempts }) => error !== undefined || attempts.some(({ attempt }) => attempt > 1));
    if (troubled) this.rounds.chooseRoundOf(troubled.id);
    this.draw();
  }

  /** The graph and the player measure what they draw, so this is called once the steps are on the screen. */
  start(): void {
    if (this.started) return;
    this.started = true;
    this.graph?.arrange();
    this.player?.start((scene) => this.graph?.pointAt(scene));
  }

  onKey(event: KeyboardEvent): void {
    if (!(event.target instanceof HTMLSelectElement)) this.player?.onKey(event);
  }

  showPhase(phase: string): void {
    this.player?.jumpTo(
      Math.max(
        0,
        this.scenes.findIndex((scene) => scene.phase === phase),
      ),
    );
  }

  private draw(): void {
    const { run, rounds } = this;
    const { entries } = rounds;
    const [all, drawn] = [run.entries.filter(isStage), entries.filter(isStage)];
    const scenes = (this.scenes = scenesOf(run, entries));
    this.player?.stop();
    const player = (this.player = scenes.length > 0 ? new Player(run, scenes) : undefined);
    this.graph =
      player && drawn.length > 0 ? new Graph(run, drawn, rounds, scenes, (scene) => player.jumpTo(scene)) : undefined;
    this.sections = [
      this.graph?.element,
      player?.element,
      numbersSection(run),
      timelineSection(all, (id) => this.showStage(id)),
      shufflesSection(drawn),
      sourceSection(run, all),
    ].filter((section) => section !== undefined);
    setChildren(this.element, header(run), this.sections);
    this.started = false;
  }

  private showStage(id: number): void {
    if (!this.rounds.isDrawn(id)) {
      this.rounds.chooseRoundOf(id);
      this.draw();
      this.start();
    }
    this.player?.jumpTo(this.scenes.findIndex(({ stage }) => stage?.id === id));
  }

  private showRound(loop: Loop): void {
    const { scrollY } = window;
    this.draw();
    this.start();
    this.player?.goTo(this.scenes.findIndex(({ stage }) => stage && this.rounds.loopOf(stage.id) === loop));
    scrollTo(0, scrollY);
    document.getElementById(`loop-${loop.first}`)?.focus({ preventScroll: true });
  }
}
