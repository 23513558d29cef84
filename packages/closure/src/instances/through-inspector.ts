// The driver reaches a private field through the inspector, where one call costs as much as a thousand instances.
// An encoder meets instances one by one, so within `readingInBulk` or `writingInBulk` the calls are put off and joined.
import { readPrivateField, writePrivateField } from '../pack/inspector.ts';

let reads: { known: Map<InspectedField, Map<object, unknown>>; wanted: Map<InspectedField, object[]> } | undefined;
let writes: Map<InspectedField, [instances: object[], values: unknown[]]> | undefined;

function entryOf<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

export class InspectedField {
  /** Until it has worked once, nothing is put off, so that the caller hears of a failure. */
  private works = false;

  constructor(readonly name: string) {}

  read(instance: object): unknown {
    if (reads && this.works) {
      const known = reads.known.get(this);
      if (!known?.has(instance)) entryOf(reads.wanted, this, () => []).push(instance);
      return known?.get(instance);
    }
    flushWrites();
    const [value] = readPrivateField([instance], this.name);
    this.works = true;
    return value;
  }

  write(instance: object, value: unknown): void {
    if (writes && this.works) {
      const [instances, values] = entryOf(writes, this, () => [[], []]);
      instances.push(instance);
      values.push(value);
      return;
    }
    writePrivateField([instance], this.name, [value]);
    this.works = true;
  }
}

function flushWrites(): void {
  for (const [{ name }, [instances, values]] of writes ?? []) writePrivateField(instances, name, values);
  writes?.clear();
}

/** Runs `encode`, and again for as long as it has asked for private fields that had not been fetched. */
export function readingInBulk<R>(encode: () => R): R {
  const { known, wanted } = (reads = { known: new Map(), wanted: new Map() } as NonNullable<typeof reads>);
  try {
    for (;;) {
      const result = encode();
      if (wanted.size === 0) return result;
      for (const [field, instances] of wanted) {
        const values = entryOf(known, field, () => new Map());
        readPrivateField(instances, field.name).forEach((value, i) => values.set(instances[i], value));
      }
      wanted.clear();
    }
  } finally {
    reads = undefined;
  }
}

export function writingInBulk<R>(decode: () => R): R {
  writes = new Map();
  try {
    const result = decode();
    flushWrites();
    return result;
  } finally {
    writes = undefined;
  }
}
