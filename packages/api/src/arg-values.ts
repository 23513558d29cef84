// How one word of a command line becomes a value.

export interface Bounds {
  min?: number;
  max?: number;
}

interface WordReader<T> {
  takes: string;
  parse(word: string): T;
}

// `Number` alone would also take '', '0x10' and 'Infinity'.
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function describeBounds({ min, max }: Bounds): string {
  if (min !== undefined && max !== undefined) return ` from ${min} to ${max}`;
  if (min !== undefined) return ` of at least ${min}`;
  return max === undefined ? '' : ` of at most ${max}`;
}

function bounded(noun: string, isValid: (value: number) => boolean, bounds: Bounds): WordReader<number> {
  const { min = -Infinity, max = Infinity } = bounds;
  const takes = noun + describeBounds(bounds);
  return {
    takes,
    parse(word) {
      const value = DECIMAL.test(word.trim()) ? Number(word) : NaN;
      if (isValid(value) && value >= min && value <= max) return value + 0; // -0 + 0 is 0
      const hint = /^[+-]?\d+,\d+$/.test(word) ? ' (write numbers with no comma, and decimals with a point)' : '';
      throw new Error(`expected ${takes}, but got '${word}'${hint}`);
    },
  };
}

export function parseNumber(bounds: Bounds): WordReader<number> {
  return bounded('a number', Number.isFinite, bounds);
}

export function parseInteger(bounds: Bounds): WordReader<number> {
  return bounded('a whole number', Number.isSafeInteger, bounds);
}

export function parseChoice<Word extends string>(words: readonly Word[]): WordReader<Word> {
  const takes = `one of ${words.join(', ')}`;
  return {
    takes,
    parse(word) {
      if (words.includes(word as Word)) return word as Word;
      throw new Error(`expected ${takes}, but got '${word}'`);
    },
  };
}

/** An empty path is nearly always a shell variable that was not set, and would mean the current folder. */
export function parsePath(word: string): string {
  if (word === '') throw new Error('expected a path, but got an empty word');
  return word;
}
