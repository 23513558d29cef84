// Seeded data of awkward shapes, and the definitions, read plainly.
export type Figure = number[];

export function randomFrom(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));
export const textOf = (figures: Figure[]) => figures.map((figure) => `${figure}\n`).join('');

export function contains([x1, y1, x2, y2]: Figure, [x, y]: Figure) {
  return Math.min(x1, x2) <= x && x <= Math.max(x1, x2) && Math.min(y1, y2) <= y && y <= Math.max(y1, y2);
}

export function within(a: Figure, b: Figure, distance: number) {
  const dx = a[0] - b[0];
  const dy = a[1] - b[1];
  return Math.sqrt(dx * dx + dy * dy) <= distance;
}

export function pairsOf(left: Figure[], right: Figure[], test: (a: Figure, b: Figure) => boolean) {
  return left.flatMap((a) => right.filter((b) => test(a, b)).map((b) => `${a}\t${b}`)).sort();
}

export function countOf(left: Figure[], right: Figure[], test: (a: Figure, b: Figure) => boolean) {
  let count = 0;
  for (const a of left) for (const b of right) if (test(a, b)) count++;
  return count;
}

export interface Scene {
  points: Figure[];
  centres: Figure[];
  rectangles: Figure[];
  distance: number;
}

export function scenes(size: number, seed: number): Record<string, Scene> {
  const random = randomFrom(seed);
  const spread = (scale = 100) => [(random() - 0.5) * scale, (random() - 0.5) * scale];
  const tenths = () => spread(60).map((value) => Math.round(value) / 10 + 0);
  const around = ([x, y]: Figure, scale: number) => [x, y, x + (random() - 0.5) * scale, y + (random() - 0.5) * scale];
  const scene = (
    spot: (i: number) => Figure,
    distance: number,
    rectangle = (i: number) => around(spot(i), 8 * distance),
  ) => ({
    points: times(size, spot),
    centres: times(size >> 1, spot),
    rectangles: times(size >> 1, rectangle),
    distance,
  });
  const thin = (i: number) => {
    const [along, across] = spread();
    return i % 2 ? [along, across, along + 150, across + 0.02] : [across, -60, across + 0.02, along + 40];
  };
  const extremes = [0, 5e-324, -1e-200, 1e-160, 1, 1e154, 1.4e154, -1e300, 1.7e308, -1.7e308];
  const extreme = () => times(2, () => extremes[Math.floor(random() * extremes.length)]);
  return {
    'even spread': scene(() => spread(), 1.5),
    'a lattice whose distances round both ways': scene(tenths, 0.5, () => [...tenths(), ...tenths()]),
    'distance 0': scene(tenths, 0),
    'a distance that covers everything': scene(() => spread(), 1e4),
    'all points equal': scene(() => [3, -4], 0.1),
    'one line': scene(() => [7, spread()[0]], 0.05),
    'a town and one far outlier': scene((i) => (i === 5 ? [1e15, -1e15] : i % 3 ? spread(0.001) : spread()), 2e-5),
    'mostly one spot': scene((i) => (i % 10 ? [1, 1] : spread(4)), 1),
    'one huge rectangle': scene(
      () => spread(),
      0.5,
      (i) => (i === 7 ? [-1e9, 1e9, 1e9, -1e9] : around(spread(), 2)),
    ),
    'long thin rectangles': scene(() => spread(), 40, thin),
    'coordinates that overflow and underflow': scene(extreme, 1e-170, () => [...extreme(), ...extreme()]),
  };
}
