// A scene may have more traced records than a screen has room for.
import type { Chip, Row, Side } from './scenes.ts';

const LINES_ON_A_SIDE = 20;
const CHIP = { columns: 34, lines: 3 };
const LEAST_IN_A_ROW = 3;
const MOST_ROWS = 6;

const chipsOf = (rows: Row[], side: 'before' | 'after', most = Infinity): Chip[] =>
  rows.flatMap((row) => row[side]?.chips.slice(0, most) ?? []);

function linesEach(chips: Chip[]): number {
  const lines = chips.map(({ text }) => Math.min(CHIP.lines, Math.ceil(text.length / CHIP.columns)));
  return Math.max(1, lines.reduce((sum, count) => sum + count, 0) / Math.max(1, chips.length));
}

/** The first `most` by rank, in their own order. */
function best<T>(items: T[], most: number, rankOf: (item: T) => number): T[] {
  const chosen = new Set([...items].sort((a, b) => rankOf(a) - rankOf(b)).slice(0, most));
  return items.filter((item) => chosen.has(item));
}

/** Keeps what is lit, then the first records of each side with their partners on the other, so that lines join them. */
export function toFit(all: Row[], lit: Set<string>): Row[] {
  const rows = best(all, MOST_ROWS, (row) => {
    const chips = [...chipsOf([row], 'before'), ...chipsOf([row], 'after')];
    return chips.some(({ id, threw }) => threw || lit.has(id)) ? 0 : chips.length > 0 ? 1 : 2;
  });
  const lines = Math.max(linesEach(chipsOf(rows, 'before')), linesEach(chipsOf(rows, 'after')));
  const most = Math.max(LEAST_IN_A_ROW, Math.floor(LINES_ON_A_SIDE / lines / rows.length));
  const firstInputs = new Set(chipsOf(rows, 'before', Math.ceil(most / 2)).map(({ id }) => id));
  const rankOutput = ({ id, from }: Chip): number =>
    lit.has(id) ? 0 : from.some((parent) => firstInputs.has(parent)) ? 1 : 2;
  const cut = (side: Side | undefined, rankOf: (chip: Chip) => number): Side | undefined =>
    side && { ...side, chips: best(side.chips, most, rankOf) };

  const withOutputs = rows.map((row) => ({ ...row, after: cut(row.after, rankOutput) }));
  const parents = new Set(chipsOf(withOutputs, 'after').flatMap(({ from }) => from.slice(0, 2)));
  const rankInput = ({ id, threw }: Chip): number =>
    threw || lit.has(id) ? 0 : firstInputs.has(id) ? 1 : parents.has(id) ? 2 : 3;
  return withOutputs.map((row) => ({ ...row, before: cut(row.before, rankInput) }));
}

export const countChips = (rows: Row[]): number =>
  rows.length + chipsOf(rows, 'before').length + chipsOf(rows, 'after').length;
