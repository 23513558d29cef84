import { mkdirSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sourceOfFrame } from '@kindling/closure';
import { writeFileWhole } from '@kindling/io';
import { KindlingError } from '../errors.ts';
import type { TaskAttempt } from '../model/events.ts';

export function makeProfileFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw new KindlingError(`profile must name a folder that can be written: ${(cause as Error).message}`, { cause });
  }
}

/** Writes a task's profile, with each of the user's functions at its place in the user's own source. */
export function saveProfile(folder: string, { stage, partition }: TaskAttempt, profile: Profiler.Profile): void {
  for (const node of profile.nodes) {
    const { url, lineNumber, columnNumber } = node.callFrame;
    const site = lineNumber >= 0 && sourceOfFrame(url, lineNumber + 1, columnNumber + 1);
    if (!site) continue;
    const file = isAbsolute(site.file) ? pathToFileURL(site.file).href : site.file;
    Object.assign(node.callFrame, { url: file, lineNumber: site.line - 1, columnNumber: site.column - 1 });
    for (const ticks of node.positionTicks ?? []) ticks.line = sourceOfFrame(url, ticks.line, 1e6)?.line ?? ticks.line;
  }
  writeFileWhole(join(folder, `stage-${stage}-task-${partition}.cpuprofile`), JSON.stringify(profile));
}
