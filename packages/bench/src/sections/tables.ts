// One table in each form, and the forms that are a gigabyte long under a small budget.
import { closeSync, openSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { madeOnce } from '../inputs.ts';
import { kindling, runOnce } from '../measure.ts';
import { checkAgreement } from '../outputs.ts';
import { benchJob } from '../places.ts';
import { count, peak, rowsOf, type Section, table, time } from '../table.ts';

const NOTES = 2_200_000;

/** One array on one line. The text is random, so that it stays a gigabyte in Parquet. */
function notesAsJson(): string {
  return madeOnce('notes.json', (path) => {
    const fd = openSync(path, 'w');
    const random = Buffer.alloc(345 * 100);
    for (let first = 0; first < NOTES; first += 100) {
      const text = crypto.getRandomValues(random).toString('base64');
      const notes = Array.from({ length: 100 }, (_, i) => ({
        id: first + i,
        text: text.slice(460 * i, 460 * (i + 1)),
      }));
      writeSync(fd, `${first === 0 ? '[' : ','}${JSON.stringify(notes).slice(1, -1)}`);
    }
    writeSync(fd, ']');
    closeSync(fd);
  });
}

function notesAsParquet(): string {
  const folder = madeOnce(
    'notes-parquet',
    (path) => void runOnce(kindling([benchJob('notes.ts'), notesAsJson(), '--to-parquet', path])),
  );
  return join(folder, 'part-00000.parquet');
}

export const tablesSection: Section = () => {
  const forms = Object.entries({ 'A JSON array on one line': notesAsJson, Parquet: notesAsParquet });
  const rows = rowsOf(forms, ([name, input]) => {
    const result = runOnce(kindling(['--memory', '256m', benchJob('notes.ts'), input()]));
    checkAgreement(`The sum over ${name}`, Number(result.stdout) === (NOTES * (NOTES - 1)) / 2 + 460 * NOTES);
    return [name, count(Math.round(statSync(input()).size / 1e6)), time(result), peak(result)];
  });
  return table(['Every cell, with `--memory 256m`', 'MB', 'Time', 'Peak'], rows);
};
