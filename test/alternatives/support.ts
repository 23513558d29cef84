import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { kindling, tempFolder } from '../support/command.ts';

export interface Home {
  id: string;
  name: string;
  room: string;
  cents: number;
  amenities: string[];
  longitude: number;
  latitude: number;
  vacant: boolean;
}

export const DAY = '2025-07-04';

export function home(id: string, fields: Partial<Home> = {}): Home {
  return {
    id,
    name: `Home ${id}`,
    room: 'Flat',
    cents: 10000,
    amenities: [],
    longitude: 0,
    latitude: 50,
    vacant: true,
    ...fields,
  };
}

/** The two tables: new style with commas, or old style with tabs. */
export function tablesOf(homes: Home[], style: 'new' | 'old' = 'new'): Record<string, string> {
  const [delimiter, ending] = style === 'new' ? [',', '.csv'] : ['\t', '_us.csv'];
  const table = (rows: unknown[][]) =>
    rows.map((row) => `${row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(delimiter)}\n`).join('');
  const list = (names: string[]) =>
    style === 'new' ? JSON.stringify(names) : `{${JSON.stringify(names).slice(1, -1)}}`;
  const price = (cents: number) =>
    Number.isNaN(cents) ? '' : (cents / 100).toLocaleString('en-US', { style: 'currency', currency: 'USD' });
  return {
    [`listings${ending}`]: table([
      ['id', 'name', 'room_type', 'price', 'amenities', 'longitude', 'latitude'],
      ...homes.map((h) => [h.id, h.name, h.room, price(h.cents), list(h.amenities), h.longitude, h.latitude]),
    ]),
    [`calendar${ending}`]: table([
      ['listing_id', 'date', 'available'],
      ...homes.flatMap(({ id, vacant }) => [
        [id, DAY, vacant ? 't' : 'f'],
        [id, '2025-07-05', vacant ? 'f' : 't'],
      ]),
    ]),
  };
}

export async function alternatives(files: Record<string, string>, args: string[], settings: string[] = []) {
  const cwd = tempFolder(files);
  const outcome = await kindling(['run', ...settings, 'alternatives', ...args], { cwd });
  const pathOf = (ending: string) => join(cwd, `alternatives.${ending}`);
  return { ...outcome, pathOf, read: (ending: string) => readFileSync(pathOf(ending), 'utf8') };
}
