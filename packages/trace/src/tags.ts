// The engine cannot see what became of a row inside a block. But `showAs` can name what each row is about, as `#7`.
import type { TracedRecord } from '@kindling/core';
import type { Tap } from './tap.ts';

const tagsIn = (text: string): string[] => text.match(/(?<![\w#])#[\p{L}\p{N}_-]+/gu) ?? [];
const within = (some: string[], all: string[]): boolean => some.every((tag) => all.includes(tag));

/** The traced rows that a step has taken so far, by tag. */
export class RowsByTag {
  private readonly rows = new Map<string, { row: TracedRecord; tags: string[] }[]>();
  private readonly listed: number[];

  constructor(private readonly inputs: Tap[]) {
    this.listed = inputs.map(() => 0);
  }

  /** `#1 #2` is related to `#1` and to `#2`, but not to `#1 #3`. `#1 #2 ← #2` is related to `#1 #2` and `#2` alone. */
  relatedTo(text: string): TracedRecord[] {
    for (const [side, { marks }] of this.inputs.entries()) {
      while (this.listed[side] < marks.length) for (const row of marks[this.listed[side]++].rows) this.add(row);
    }
    if (this.rows.size === 0) return [];
    const own = tagsIn(text);
    const joinedTo = tagsIn(/ ← (#\S+)$/.exec(text)?.[1] ?? text);
    const sharing = new Set(own.flatMap((tag) => this.rows.get(tag) ?? []));
    return [...sharing].filter(({ tags }) => within(tags, joinedTo) || within(own, tags)).map(({ row }) => row);
  }

  private add(row: TracedRecord): void {
    const entry = { row, tags: tagsIn(row.text) };
    for (const tag of entry.tags) this.rows.set(tag, [...(this.rows.get(tag) ?? []), entry]);
  }
}
