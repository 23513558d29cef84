// The report's script. It draws the page from the run, which is in the page as JSON.
import type { Run, Stage } from '../src/model/run.ts';
import { h } from './dom.ts';
import { Graph } from './graph/graph.ts';
import { header, navigation } from './header.ts';
import { numbersSection } from './numbers.ts';
import { Player } from './player/player.ts';
import { scenesOf } from './player/scenes.ts';
import { shufflesSection } from './shuffles.ts';
import { sourceSection } from './source.ts';
import { timelineSection } from './timeline.ts';
import './styles/base.css';
import './styles/graph.css';
import './styles/player.css';
import './styles/charts.css';

const run = JSON.parse(document.getElementById('run')!.textContent) as Run;
const stages = run.entries.filter((entry): entry is Stage => entry.type === 'stage');
const scenes = scenesOf(run);
const player = scenes.length > 0 ? new Player(run, scenes) : undefined;
const graph = player && stages.length > 0 ? new Graph(run, scenes, (scene) => player.jumpTo(scene)) : undefined;
const showStage = (id: number): void => player?.jumpTo(scenes.findIndex(({ stage }) => stage?.id === id));

const sections = [
  graph?.element,
  player?.element,
  numbersSection(run),
  timelineSection(stages, showStage),
  shufflesSection(stages),
  sourceSection(run, stages),
].filter((section) => section !== undefined);
document.body.append(navigation(sections), h('main', {}, header(run), sections));

// These measure what they draw, so they come once it is in the page.
graph?.arrange();
player?.start((scene) => graph?.pointAt(scene));
