// The generated inputs. Each is made once, and kept.
import { execFileSync } from 'node:child_process';
import { closeSync, existsSync, openSync, renameSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { root, Unavailable, workPath, yardstick } from './places.ts';

export function madeOnce(name: string, make: (path: string) => void): string {
  const path = workPath(name);
  if (existsSync(path)) return path;
  console.error(`Making ${name}`);
  make(`${path}.partial`);
  renameSync(`${path}.partial`, path);
  return path;
}

export function seededRandom(): () => number {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A file of `count` lines. `random` is seeded, so the file is always the same. */
export function generated(
  name: string,
  count: number,
  lineAt: (index: number, random: () => number) => string,
): string {
  return madeOnce(name, (path) => {
    const random = seededRandom();
    const file = openSync(path, 'w');
    for (let next = 0; next < count;) {
      let text = '';
      while (next < count && text.length < 2 ** 20) text += `${lineAt(next++, random)}\n`;
      writeSync(file, text);
    }
    closeSync(file);
  });
}

/** A public data set. These are not part of the repository. */
export function publicData(name: string): string {
  const path = join(root, '../shared/data', name);
  if (!existsSync(path)) throw new Unavailable(`../shared/data/${name} is not there`);
  return path;
}

export function records(count: number, ...options: string[]): string {
  return madeOnce(['records', count, ...options].join('-').replaceAll('--', ''), (path) =>
    execFileSync(process.execPath, [yardstick('make-records.mjs'), path, String(count), ...options]),
  );
}

export const towns = (): string => records(1_000_000);
export const hotspot = (): string => records(1_000_000, '--hotspot', '0.4', '--seed', '2');

export function listings(): string {
  const source = publicData('simjoin/nyc-listings.txt');
  return madeOnce('listings', (path) => {
    const file = openSync(path, 'w');
    execFileSync(process.execPath, [yardstick('tile-records.mjs'), source, '20'], {
      stdio: ['ignore', file, 'inherit'],
    });
    closeSync(file);
  });
}

export function links(): string {
  return madeOnce('links', (path) => execFileSync(process.execPath, [yardstick('make-links.mjs'), path, '200000']));
}
