import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { rowsIn } from './helpers.ts';

const data = fileURLToPath(new URL('../../../shared/data', import.meta.url));

for (const name of readdirSync(`${data}/csv/csvs`)) {
  test(`csv-spectrum: ${name}`, (t) => {
    const expected = JSON.parse(readFileSync(`${data}/csv/json/${name.replace('.csv', '.json')}`, 'utf8'));
    for (const maxBytes of [1, 7, undefined]) t.deepEqual(rowsIn(`${data}/csv/csvs/${name}`, { maxBytes }), expected);
  });
}

test('the songs are the same 10,001 rows, whole or split', (t) => {
  const rows = rowsIn(`${data}/songs/songs.csv`);
  t.is(rows.length, 10_001);
  t.is(rows.filter((row) => row.artist_familiarity === '').length, 4);
  t.deepEqual(rowsIn(`${data}/songs/songs.csv`, { maxBytes: 30_000 }), rows);
});
