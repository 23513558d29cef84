import type { Measurement } from './measure.ts';
import { Unavailable } from './places.ts';

/** A part of the benchmark. It gives Markdown. */
export type Section = (rounds: number) => string | Promise<string>;

export function table(header: string[], rows: string[][]): string {
  const rule = header.map((_, column) => (column === 0 ? '---' : '--:'));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export const time = ({ seconds }: { seconds: number }): string =>
  `${seconds.toFixed(seconds < 0.2 ? 3 : seconds < 10 ? 2 : 1)} s`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
export const ratio = (a: Measurement, b: Measurement): string => times(a.seconds / b.seconds);
export const peak = ({ megabytes }: Measurement): string =>
  megabytes ? `${Math.round(megabytes)} MB` : 'not measured';
export const count = (amount: number): string => amount.toLocaleString('en');

/** What was left out of this run, and why. */
export const skipped = new Set<string>();

export function ifAvailable<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    skipped.add(error.message);
    return undefined;
  }
}

/** A row for each case whose peers and inputs can be had. Each is also shown as soon as it is known. */
export function rowsOf<C>(cases: readonly C[], measure: (one: C) => string[]): string[][] {
  return cases.flatMap((one) => {
    const row = ifAvailable(() => measure(one));
    if (row) console.error(`  ${row.join('  ')}`);
    return row ? [row] : [];
  });
}
