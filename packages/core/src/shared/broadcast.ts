import { pack, unpack, Unsendable } from '@kindling/closure';
import type { SharedValue, TaskHost } from '../model/backend.ts';
import { KindlingError } from '../errors.ts';
import { copyPieces, decodeFrame, encodeRecords, lengthOf } from '../values/frames.ts';
import { Accumulator } from './accumulator.ts';
import { DriverOnly } from './driver-only.ts';

function inSharedMemory(pieces: Uint8Array[]): Uint8Array {
  return copyPieces(pieces, new Uint8Array(new SharedArrayBuffer(lengthOf(pieces))));
}

function refuseDriversOwn(object: object): undefined {
  if (object instanceof DriverOnly) throw new Unsendable(...object.refusal());
  if (object instanceof Broadcast || object instanceof Accumulator) {
    throw new Unsendable(
      'a broadcast or an accumulator inside a broadcast',
      'Use it directly in the function instead.',
    );
  }
}

/** A read-only value that each worker receives once, however many tasks use it. Made by `sc.broadcast`. */
export class Broadcast<T> {
  #shared?: Promise<SharedValue>;

  /** @internal */
  constructor(
    /** @internal */
    readonly id: number,
    readonly value: T,
  ) {}

  /** @internal On the driver. The value is encoded at once, so later changes to it reach no task. */
  static of<T>(id: number, value: T): Broadcast<T> {
    const broadcast = new Broadcast(id, value);
    // What cannot be sent fails the action that uses it.
    broadcast.share().catch(() => {});
    return broadcast;
  }

  /** @internal */
  share(): Promise<SharedValue> {
    return (this.#shared ??= this.encode());
  }

  private async encode(): Promise<SharedValue> {
    try {
      return { id: this.id, form: 'frame', bytes: inSharedMemory(encodeRecords([this.value])), modules: [] };
    } catch (error) {
      if (!(error instanceof KindlingError)) throw error;
      const { bytes, modules } = await pack(this.value, { substitute: refuseDriversOwn });
      return { id: this.id, form: 'packed', bytes: inSharedMemory([bytes]), modules };
    }
  }
}

/** On a worker: the broadcasts that it has decoded, the last used last. */
const received = new Map<number, { broadcast: Broadcast<unknown>; bytes: number }>();

/** Decodes the broadcasts that are new to this worker, and lets go of old ones that take more than `keepBytes`. */
export async function receiveBroadcasts(
  values: SharedValue[],
  keepBytes: number,
  loadModule: TaskHost['loadModule'],
): Promise<Map<number, Broadcast<unknown>>> {
  const needed = new Set(values.map(({ id }) => id));
  let keptBytes = 0;
  for (const [id, { bytes }] of [...received].reverse()) {
    if (!needed.has(id) && (keptBytes += bytes + 1024) > keepBytes) received.delete(id);
  }
  for (const { id, form, bytes } of values) {
    const broadcast =
      received.get(id)?.broadcast ??
      new Broadcast(id, form === 'frame' ? decodeFrame(bytes)[0] : await unpack(bytes, { loadModule }));
    received.delete(id);
    received.set(id, { broadcast, bytes: bytes.length });
  }
  return new Map(values.map(({ id }) => [id, received.get(id)!.broadcast]));
}
