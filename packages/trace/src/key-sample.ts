import { hashKey, type KeyCount, randomFor } from '@kindling/core';
import { spell } from './spell.ts';

const CAPACITY = 1024;
const KEY_WIDTH = 60;
const MOST_KEYS = 24;
/** A key that was drawn fewer times than this may just have been lucky. */
const LEAST_DRAWS = 5;

export const spellKey = (key: unknown): string => spell(key, KEY_WIDTH);

/** Finds the heavy keys in bounded memory. It keeps every key until it is full, then one in two, then one in four… */
export class KeySample {
  private drawn: { hash: number; key: string; partition?: number }[] = [];
  private readonly random: () => number;
  private oneIn = 1;
  private toSkip = 0;

  constructor(task: number) {
    this.random = randomFor(0, task);
  }

  offer(pair: unknown, partition?: number): void {
    if (this.toSkip-- === 0) this.draw(pair, partition);
  }

  heaviest(): KeyCount[] {
    const estimated = this.oneIn > 1;
    const counts = new Map<number, KeyCount>();
    for (const { hash, key, partition } of this.drawn) {
      if (!counts.has(hash)) counts.set(hash, { key, count: 0, estimated, partition });
      counts.get(hash)!.count += this.oneIn;
    }
    const heavy = [...counts.values()].filter(({ count }) => !estimated || count >= LEAST_DRAWS * this.oneIn);
    // An exact count lists every key, or a key that is light in this task would get too low a total.
    return heavy.sort((a, b) => b.count - a.count).slice(0, estimated ? MOST_KEYS : CAPACITY);
  }

  private draw(pair: unknown, partition?: number): void {
    if (Array.isArray(pair)) {
      const key = spellKey(pair[0]);
      this.drawn.push({ hash: hashOr(pair[0], key), key, partition });
    }
    if (this.drawn.length > CAPACITY) {
      this.drawn = this.drawn.filter(() => this.random() < 0.5);
      this.oneIn *= 2;
    }
    // Gaps of random length, or keys that come round in turn could always be missed.
    this.toSkip = this.oneIn === 1 ? 0 : Math.floor(Math.log(1 - this.random()) / Math.log(1 - 1 / this.oneIn));
  }
}

/** A key that is refused is the step's to complain of. */
function hashOr(key: unknown, text: string): number {
  try {
    return hashKey(key);
  } catch {
    return hashKey(text);
  }
}
