// The views. `model/` gathers events into a `Run`; `terminal/` tells it as text, and `report/` hands it to `../page`.
export { withLecture } from './model/lecture.ts';
export type { Run } from './model/run.ts';
export { Recorder } from './model/recorder.ts';
export { checkReportPath } from './report/check-path.ts';
export { reportOf } from './report/html.ts';
