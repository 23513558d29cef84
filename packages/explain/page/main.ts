// The report's script. It draws the page from the run, which is in the page as JSON.
import type { Run } from '../src/model/run.ts';
import { navigation } from './header.ts';
import { Lecture, slideAt } from './lecture/lecture.ts';
import { Steps } from './steps.ts';
import './styles/base.css';
import './styles/graph.css';
import './styles/player.css';
import './styles/charts.css';
import './styles/lecture.css';

const run = JSON.parse(document.getElementById('run')!.textContent) as Run;
const steps = new Steps(run);
const lecture = run.slides.length > 0 ? new Lecture(run, showPhase) : undefined;
document.body.append(navigation(steps.sections, lecture?.link), ...(lecture ? [lecture.element] : []), steps.element);

/** The address says which of the two is shown: `#slide-3` or none is the lecture, and any other the steps. */
function route(): void {
  const slide = lecture && slideAt(location.hash);
  const wasLecture = document.body.dataset.view !== 'steps';
  document.body.dataset.view = slide === undefined ? 'steps' : 'lecture';
  if (slide !== undefined) return lecture!.show(slide);
  if (!wasLecture) return;
  steps.start();
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

function showPhase(phase: string): void {
  location.hash = 'records';
  route();
  steps.showPhase(phase);
}

addEventListener('hashchange', route);
addEventListener('keydown', (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  (document.body.dataset.view === 'lecture' ? lecture! : steps).onKey(event);
});
route();
