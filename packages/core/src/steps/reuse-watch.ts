// Records travel in batches. A function that gives one object again and again, changed each time, fills a batch with
// its last state. Copying every record would be dear, so a few are watched, and the user is told.
import type { Task } from '../model/step.ts';
import { Block } from '../values/block.ts';
import { preview } from '../values/preview.ts';

/** How much of a record is looked at. */
const MOST_OBJECTS = 8;
const MOST_FIELDS = 32;
/** Each of the first batches is watched, and after them one in this many. */
const BATCHES = 16;

const isWatched = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !(value instanceof Block);

function contentOf(object: object): unknown[] {
  if (Array.isArray(object) || (ArrayBuffer.isView(object) && !(object instanceof DataView))) {
    const elements = object as unknown[];
    return [elements.length, ...elements.slice(0, MOST_FIELDS)];
  }
  if (object instanceof Date) return [object.getTime()];
  if (object instanceof Map || object instanceof Set) {
    const [first] = object.values();
    return [object.size, first];
  }
  // Descriptors, so that no getter of the user's is called.
  return Object.keys(object)
    .slice(0, MOST_FIELDS)
    .map((name) => Object.getOwnPropertyDescriptor(object, name)!.value);
}

/** The record and the objects within it, each with what it now holds. */
function snapshotOf(record: unknown): Map<object, unknown[]> {
  const snapshot = new Map<object, unknown[]>();
  const waiting = [record];
  for (let i = 0; i < waiting.length && snapshot.size < MOST_OBJECTS; i++) {
    const value = waiting[i];
    if (isWatched(value) && !snapshot.has(value)) waiting.push(...snapshot.set(value, contentOf(value)).get(value)!);
  }
  return snapshot;
}

const isSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((value, i) => Object.is(value, b[i]));

export class ReuseWatch {
  private snapshot?: Map<object, unknown[]>;
  private batches = 0;
  private told = false;

  constructor(
    private readonly operator: string,
    private readonly task: Task,
  ) {}

  /** To be called with the first record of a batch, before the second is made. */
  begin(record: unknown): void {
    if (this.told) return;
    const isDue = this.batches++ < BATCHES || this.batches % BATCHES === 0;
    this.snapshot = isDue && isWatched(record) ? snapshotOf(record) : undefined;
  }

  /** To be called with the whole batch, before it is handed on. */
  end(batch: unknown[]): void {
    const { snapshot } = this;
    this.snapshot = undefined;
    if (!snapshot) return;
    const changed = [...snapshot].filter(([object, content]) => !isSame(content, contentOf(object)));
    for (let i = 1; i < batch.length && changed.length > 0; i++) {
      const later = snapshotOf(batch[i]);
      const [reused] = changed.find(([object]) => later.has(object)) ?? [];
      if (reused) return this.tell(reused);
    }
  }

  private tell(reused: object): void {
    this.told = true;
    const fields = Array.isArray(reused)
      ? 'array'
      : `object with ${preview(Object.keys(reused).slice(0, 4).join(', '))}`;
    this.task.notice(
      `The function given to ${this.operator} changed an ${ArrayBuffer.isView(reused) ? 'array' : fields} that it had already given in a record, and gave it again. Those records all hold its last state, so the result may be wrong. Make a new one for each record, as with { ...object } or array.slice().`,
    );
  }
}
