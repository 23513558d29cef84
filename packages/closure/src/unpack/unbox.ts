// V8's deserializer puts each fraction of an array in a box of its own. A hot loop over such an array, such as the
// centres of k-means, takes up to twice as long as over one that holds its numbers directly.

const LONGEST = 10_000;

function isBoxed(array: unknown[]): array is number[] {
  if (array.length > LONGEST) return false;
  let hasFraction = false;
  for (const value of array) {
    if (typeof value !== 'number') return false;
    if ((value | 0) !== value) hasFraction = true;
  }
  return hasFraction && Object.keys(array).length === array.length;
}

function unboxed(numbers: number[]): number[] {
  const copy = [0.5]; // An array that starts with a fraction holds its numbers directly.
  for (let i = 0; i < numbers.length; i++) copy[i] = numbers[i];
  return copy;
}

/** Replaces each array of numbers within freshly deserialized data by a copy. What was one array stays one. */
export function unboxNumbers<T>(value: T, seen = new Map<object, unknown>()): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (seen.has(value)) return seen.get(value) as T;
  const replacement = Array.isArray(value) && isBoxed(value) ? unboxed(value) : value;
  seen.set(value, replacement);
  if (replacement !== value) return replacement as T;

  if (value instanceof Map) {
    const entries = [...value];
    value.clear();
    for (const [key, inner] of entries) value.set(unboxNumbers(key, seen), unboxNumbers(inner, seen));
  } else if (value instanceof Set) {
    const members = [...value];
    value.clear();
    for (const member of members) value.add(unboxNumbers(member, seen));
  } else {
    const fields = value as Record<string, unknown>;
    for (const key of Object.keys(fields)) {
      if (typeof fields[key] === 'object') fields[key] = unboxNumbers(fields[key], seen);
    }
  }
  return value;
}
