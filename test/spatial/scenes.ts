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

export function kilometres([ax, ay]: Figure, [bx, by]: Figure) {
  const radians = Math.PI / 180;
  const [north, east] = [Math.sin(((by - ay) * radians) / 2), Math.sin(((bx - ax) * radians) / 2)];
  const haversine = north * north + Math.cos(ay * radians) * Math.cos(by * radians) * (east * east);
  return 2 * 6371 * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** Ways to draw a place on the globe, each with distances in kilometres that are awkward for it. */
export function globes(seed: number): Record<string, [place: () => Figure, distances: number[]]> {
  const random = randomFrom(seed);
  const between = (low: number, high: number) => low + random() * (high - low);
  const steps = (low: number, high: number, step: number) => Math.round(between(low, high) / step) * step + 0;
  return {
    'a town': [() => [between(-74.1, -73.9), between(40.6, 40.9)], [0.3, 4]],
    'the whole globe': [() => [between(-180, 180), between(-90, 90)], [500, 9000, 19_500, 30_000]],
    'both sides of longitude 180': [() => [((between(179, 181) + 180) % 360) - 180, between(-17, -16)], [8, 100]],
    'longitudes up to 360 either way': [
      () => [between(-1, 0) + steps(0, 360, 360) + steps(0, 1, 1) * (random() - 1) * 359, between(50, 51)],
      [30],
    ],
    'around a pole': [() => [between(-180, 180), Math.min(90, between(89, 90.1))], [0, 5, 120]],
    'a lattice with poles and antipodes': [
      () => [steps(-360, 360, 15), steps(-90, 90, 15)],
      [0, kilometres([0, 0], [15, 0]), kilometres([0, 30], [30, 45]), Math.PI * 6371],
    ],
  };
}
