// The plain-array model of the operators. It shares no code with the engine.
const kindOf = (v) =>
  v === null
    ? 1
    : typeof v === 'boolean'
      ? 2
      : typeof v === 'number' || typeof v === 'bigint'
        ? 3
        : typeof v === 'string'
          ? 4
          : v instanceof Date
            ? 5
            : Array.isArray(v)
              ? 6
              : 7;

/** Text that is the same exactly for values that are equal as keys. */
export function canonical(value) {
  if (value instanceof Date) return `date ${value.getTime()}`;
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (value !== null && typeof value === 'object') return `{${Object.entries(value).map(canonical).sort()}}`;
  return typeof value === 'string' ? JSON.stringify(value) : `${typeof value} ${value}`;
}

export function compare(a, b) {
  if (kindOf(a) !== kindOf(b)) return kindOf(a) - kindOf(b);
  if (kindOf(a) === 7) return compare(...[a, b].map((object) => Object.entries(object).sort(compare)));
  if (kindOf(a) === 6) {
    for (let i = 0; i < Math.min(a.length, b.length); i++) if (compare(a[i], b[i])) return compare(a[i], b[i]);
    return a.length - b.length;
  }
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.isNaN(a) - Number.isNaN(b);
  return a < b ? -1 : a > b ? 1 : (typeof a === 'bigint') - (typeof b === 'bigint');
}

export const same = (a, b) => canonical(a) === canonical(b);
export const bag = (records) => records.map(canonical).sort();
export const distinct = (records) => [...new Map(records.map((record) => [canonical(record), record])).values()];
export const valuesOf = (pairs, key) => pairs.filter(([other]) => same(key, other)).map(([, value]) => value);
export const group = (pairs) => distinct(pairs.map(([key]) => key)).map((key) => [key, valuesOf(pairs, key)]);
export const total = (numbers) => numbers.reduce((a, b) => a + b, 0);

export const cogroup = (left, right) =>
  distinct([...left, ...right].map(([key]) => key)).map((key) => [key, [valuesOf(left, key), valuesOf(right, key)]]);

export const join = (left, right, keepLeft, keepRight) =>
  cogroup(left, right).flatMap(([key, [lefts, rights]]) => {
    if (lefts.length === 0 && keepRight) lefts = [null];
    else if (rights.length === 0 && keepLeft) rights = [null];
    return lefts.flatMap((a) => rights.map((b) => [key, [a, b]]));
  });
