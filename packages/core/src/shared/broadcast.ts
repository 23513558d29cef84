import { pack, unpack, Unsendable } from '@kindling/closure';
import type { SharedValue, TaskHost } from '../model/backend.ts';
import { KindlingError } from '../errors.ts';
import { copyPieces, decodeFrame, encodeRecords, lengthOf } from '../values/frames.ts';
import { withoutInstances } from '../values/instances.ts';
import { Accumulator } from './accumulator.ts';
import { DriverOnly } from './driver-only.ts';
import { nextSharedId } from './token.ts';

function inSharedMemory(pieces: Uint8Array[]): Uint8Array {
  return copyPieces(pieces, new Uint8Array(new SharedArrayBuffer(lengthOf(pieces))));
}

function refuseDriversOwn(object: object): undefined {
  if (object instanceof DriverOnly) throw new Unsendable(...object.refusal(), 'never');
  if (object instanceof Broadcast || object instanceof Accumulator) {
    throw new Unsendable(
      'a broadcast or an accumulator inside a broadcast',
      'Use it directly in the function instead.',
      'never',
    );
  }
}

/** A read-only value that each worker receives once, however many tasks use it. Made by `sc.broadcast`. */
export class Broadcast<T> {
  #shared?: Promise<SharedValue>;

  /** @internal */
  constructor(
    /** @internal */
    public id: number,
    readonly value: T,
  ) {}

  /**
   * Frees the encoded copy that was made for the workers. If a task uses the broadcast again, the value is encoded again,
   * as it is then.
   *
   * @example
   * ```ts
   * const limit = sc.broadcast(2);
   * limit.unpersist();
   * await sc.range(0, 5).filter((n) => n < limit.value).count(); // => 2
   * ```
   */
  unpersist(): void {
    this.#shared = undefined;
    this.id = nextSharedId();
  }

  /**
   * Frees the value too. Any later use of the broadcast is an error.
   *
   * @example
   * ```ts
   * const limit = sc.broadcast(2);
   * await sc.range(0, 5).filter((n) => n < limit.value).count(); // => 2
   * limit.destroy();
   * ```
   */
  destroy(): void {
    this.unpersist();
    Object.defineProperty(this, 'value', {
      get() {
        throw new KindlingError(
          'This broadcast was destroyed, and an RDD still uses it. Destroy it after the last action, or call unpersist.',
        );
      },
    });
  }

  /** @internal */
  share(): Promise<SharedValue> {
    return (this.#shared ??= this.encode());
  }

  private async encode(): Promise<SharedValue> {
    const { id, value } = this;
    try {
      // Instances go the other way, which brings their classes along.
      const frame = withoutInstances(() => encodeRecords([value]));
      return { id, form: 'frame', bytes: inSharedMemory(frame), modules: [] };
    } catch (error) {
      if (!(error instanceof KindlingError)) throw error;
      const { bytes, modules } = await pack(value, { substitute: refuseDriversOwn });
      return { id, form: 'packed', bytes: inSharedMemory([bytes]), modules };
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
