// The inputs of the set join, and the C++ program that it is timed against.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { generated, madeOnce, publicData } from './inputs.ts';
import { type Contender, kindling } from './measure.ts';
import { Unavailable, workPath, yardstick } from './places.ts';

export interface SetWorkload {
  name: string;
  input: () => string;
  s: number;
}

function made(name: string, s: number): SetWorkload {
  const make = (path: string): unknown => execFileSync(process.execPath, [yardstick('make-sets.mjs'), path, name]);
  return { name, s, input: () => madeOnce(`sets-${name}`, make) };
}

function retail(): string {
  const source = publicData('setjoin/retail.txt.gz');
  return madeOnce('retail', (path) => writeFileSync(path, gunzipSync(readFileSync(source))));
}

export const SET_WORKLOADS: SetWorkload[] = [
  made('long', 0.7),
  made('ratings', 0.5),
  made('dense', 0.5),
  made('documents', 0.5),
  { name: 'retail', input: retail, s: 0.5 },
];

export interface SetShape {
  sets: number;
  /** Sizes are spread evenly, on a logarithmic scale, between these two. */
  sizes: [least: number, most: number];
  vocabulary: number;
  /** The exponent of Zipf's law. With 0, all terms are equally common. */
  skew: number;
  /** The share of sets that are an earlier one, up to 30% changed. */
  duplicates: number;
  /** With this, each record has a place in a square of this width. */
  width?: number;
}

export function setsOf(shape: SetShape): string {
  const { sets, sizes, vocabulary, skew, duplicates, width } = shape;
  const earlier: { place: string; terms: number[] }[] = [];
  const name = ['sets', sets, ...sizes, vocabulary, skew, duplicates, width ?? 0].join('-');
  return generated(name, sets, (id, random) => {
    // The inverse of the continuous distribution.
    const rank = (u: number): number =>
      skew === 1 ? (vocabulary + 1) ** u : (1 + u * ((vocabulary + 1) ** (1 - skew) - 1)) ** (1 / (1 - skew));
    const term = (): number => Math.floor(rank(random()));
    const model = random() < duplicates ? earlier[Math.floor(random() * id)] : undefined;
    const changed = 0.3 * random();
    const terms = new Set(model?.terms.map((old) => (random() < changed ? term() : old)));
    const size = model ? 0 : Math.round(sizes[0] * (sizes[1] / sizes[0]) ** random());
    while (terms.size < size) terms.add(term());
    const place = model?.place ?? (width ? `#(${[0, 0].map(() => (random() * width).toFixed(4))})#` : ' ');
    earlier.push({ place, terms: [...terms] });
    return `${id}${place}${[...terms].join(' ')}`;
  });
}

/** `flags` are Kindling's own, such as `--memory`. */
export function setjoin(
  input: string,
  s: number,
  flags: string[] = [],
  measure = 'jaccard',
): Contender & { output: string } {
  const output = workPath(['out-sets', ...flags].join('').replace(/\W/g, ''));
  return { ...kindling([...flags, 'setjoin', input, output, s, '--measure', measure]), output };
}

export function allPairs(input: string, s: number): Contender & { output: string } {
  const flags = ['-O3', '-march=native', '-std=c++20', '-pthread', yardstick('allpairs.cpp')];
  const output = workPath('out-allpairs');
  try {
    const program = madeOnce('allpairs', (path) => execFileSync('g++', [...flags, '-o', path]));
    return { command: [program, input, output, String(s)], output };
  } catch (error) {
    throw new Unavailable(`The C++ set join could not be set up: ${(error as Error).message.split('\n')[0]}`);
  }
}
