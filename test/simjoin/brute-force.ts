// The definition of the join, pair by pair, and seeded inputs to try it on.
import { spellNumber } from 'kindling/joins';

export interface Item {
  id: number;
  x: number;
  y: number;
  terms: string[];
}

export function euclid(a: Item, b: Item): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

export function haversine(a: Item, b: Item): number {
  const radians = Math.PI / 180;
  const [north, east] = [b.y - a.y, b.x - a.x].map((degrees) => Math.sin((degrees * radians) / 2));
  const h = north * north + Math.cos(a.y * radians) * Math.cos(b.y * radians) * (east * east);
  return 2 * 6371 * Math.asin(Math.min(1, Math.sqrt(h)));
}

/** With no `distanceOf` it is the set join. With `right`, pairs are between the two lists. */
export function bruteForce(left: Item[], right: Item[] | undefined, d: number, s: number, distanceOf?): string {
  const inOrder = (items: Item[]) =>
    items.map(({ id, x, y, terms }) => ({ id, x, y, set: new Set(terms) })).sort((a, b) => a.id - b.id);
  const [firsts, seconds] = [inOrder(left), inOrder(right ?? left)];
  let text = '';
  for (const a of firsts) {
    for (const b of seconds) {
      if (!right && a.id >= b.id) continue;
      const distance = distanceOf ? distanceOf(a, b) : 0;
      if (distance > d) continue;
      let shared = 0;
      for (const term of a.set) if (b.set.has(term)) shared++;
      const similarity = shared / (a.set.size + b.set.size - shared);
      if (!(similarity >= s)) continue;
      text += `(${a.id},${b.id})${distanceOf ? `:${spellNumber(distance)}, ` : '\t'}${spellNumber(similarity)}\n`;
    }
  }
  return text;
}

export const placedLines = (items: Item[]) =>
  items.map(({ id, x, y, terms }) => `${id}#(${x},${y})#${terms.join(' ')}\n`).join('');
export const plainLines = (items: Item[]) => items.map(({ id, terms }) => `${id} ${terms.join(' ')}\n`).join('');

export function seeded(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = () => {
    let bits = (state = (state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (n: number) => Math.floor(random() * n);
  return { random, below, pick: <T>(items: T[]) => items[below(items.length)] };
}

export interface Shape {
  count: number;
  vocabulary: number;
  longest: number;
  place(): [number, number];
  shuffled?: boolean;
}

/** Records with common and rare terms, short and long. A third are copies of an earlier one with a few changes. */
export function itemsOf({ random, below, pick }: ReturnType<typeof seeded>, shape: Shape): Item[] {
  const term = () => {
    const rank = Math.floor(shape.vocabulary ** random());
    return rank % 7 === 0 ? `a-rather-long-term-${rank}` : rank % 7 === 1 ? `é${rank}` : `t${rank}`;
  };
  const items: Item[] = [];
  for (let id = 0; id < shape.count; id++) {
    const model = id > 0 && random() < 0.35 ? pick(items) : undefined;
    const [x, y] = model && random() < 0.3 ? [model.x, model.y] : shape.place();
    const kept = model?.terms.filter(() => random() < 0.9) ?? [];
    items.push({ id, x, y, terms: [...kept, ...Array.from({ length: below(model ? 3 : shape.longest + 1) }, term)] });
  }
  if (!shape.shuffled) return items;
  return items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}
