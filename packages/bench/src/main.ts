// npm run bench [-- SECTION… --rounds N --write]. With --write, the figures go into docs/benchmark.md.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { root, Unavailable, workPath } from './places.ts';
import { closureSection, everydaySection } from './sections/everyday.ts';
import { growthSection } from './sections/growth.ts';
import { joinSection, peersSection, shapesSection, startSection } from './sections/join.ts';
import { matchingSection } from './sections/matching.ts';
import { memorySection } from './sections/memory.ts';
import { phasesSection } from './sections/phases.ts';
import { plansSection } from './sections/plans.ts';
import { scratchSection } from './sections/scratch.ts';
import { setsSection } from './sections/sets.ts';
import { scriptsSection } from './sections/scripts.ts';
import { sparkSection } from './sections/spark.ts';
import { tablesSection } from './sections/tables.ts';
import { spatialSection } from './sections/spatial.ts';
import { textbookSection } from './sections/textbook.ts';
import { sweepSection } from './sections/sweep.ts';
import { vectorsSection } from './sections/vectors.ts';
import { type Section, skipped } from './table.ts';

const SECTIONS: Record<string, Section> = {
  join: joinSection,
  phases: phasesSection,
  shapes: shapesSection,
  sets: setsSection,
  sweep: sweepSection,
  matching: matchingSection,
  spatial: spatialSection,
  start: startSection,
  peers: peersSection,
  textbook: textbookSection,
  scripts: scriptsSection,
  everyday: everydaySection,
  closures: closureSection,
  memory: memorySection,
  tables: tablesSection,
  scratch: scratchSection,
  growth: growthSection,
  plans: plansSection,
  vectors: vectorsSection,
  spark: sparkSection,
};

function writeIntoPage(name: string, markdown: string): void {
  const page = join(root, 'docs/benchmark.md');
  const place = new RegExp(`(<!-- ${name} -->\\n)[^]*?(<!-- /${name} -->)`);
  writeFileSync(
    page,
    readFileSync(page, 'utf8').replace(place, (_, open, close) => `${open}\n${markdown}\n\n${close}`),
  );
  if (name === 'join') copyFileSync(workPath('benchmark.svg'), join(root, 'docs/benchmark.svg'));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, write: { type: 'boolean' } },
});
const rounds = Number(values.rounds);
if (!(rounds >= 1) || positionals.some((name) => !Object.hasOwn(SECTIONS, name))) {
  console.error(`Usage: npm run bench -- [${Object.keys(SECTIONS).join(' | ')}]… [--rounds N] [--write]`);
  process.exit(2);
}

console.log(`${cpus()[0].model.trim()}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  console.log(`\n## ${name}\n`);
  try {
    const markdown = await SECTIONS[name](rounds);
    console.log(markdown);
    if (values.write) writeIntoPage(name, markdown);
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    skipped.add(error.message);
  }
}
for (const reason of skipped) console.log(`\nSkipped: ${reason}.`);
