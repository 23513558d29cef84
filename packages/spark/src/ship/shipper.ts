import type { StageCode } from '@kindling/core';
import { RUNTIME, type SentBroadcast, type ShippedCode } from '../assignment.ts';
import type { Field } from '../messages.ts';
import type { SparkOptions } from '../options.ts';
import { packageFolderOf, readPackage } from './packages.ts';
import { readRuntime } from './runtime.ts';

export interface Shipment {
  shipped: ShippedCode;
  /** The numbers of the folders that an executor must unpack first. */
  folders: number[];
}

/** Spark keeps each piece in memory or on disk by itself, so a broadcast may be larger than the JVM's heap. */
const PIECE_BYTES = 4 * 2 ** 20;

/** Gives the bridge each package and broadcast once. They become Spark's broadcasts, which an executor fetches once. */
export class Shipper {
  private readonly packages = new Map<string, { id: number; dependencies: string[] }>();
  private readonly broadcasts = new WeakMap<object, SentBroadcast>();
  private readonly whenUnreachable = new FinalizationRegistry((pieces: number[]) =>
    pieces.forEach((piece) => this.send(['forget', piece])),
  );
  private readonly allowsAddons: boolean;
  private lastId = 0;

  constructor(
    private readonly send: (message: Field[]) => void,
    { isLocal, conf }: SparkOptions,
  ) {
    this.allowsAddons = isLocal || conf['spark.kindling.nativeAddons'] === 'true';
  }

  /** Sends what the stage needs and no earlier one did. It throws if something cannot be sent. */
  ship(code: StageCode): Shipment {
    const modules = [code.plan, ...code.broadcasts].flatMap(({ modules }) => modules);
    return {
      folders: this.shipPackages(modules),
      shipped: {
        code: { ...code, broadcasts: code.broadcasts.map((value) => ({ ...value, bytes: new Uint8Array() })) },
        broadcasts: code.broadcasts.map(({ bytes }) => this.shipBroadcast(bytes)),
        runtimeOnDriver: import.meta.dirname,
      },
    };
  }

  private shipPackages(modules: string[]): number[] {
    const folders = new Set([RUNTIME, ...modules.map(packageFolderOf)]);
    for (const folder of folders) {
      if (!this.packages.has(folder)) {
        const { entries, dependencies } = folder === RUNTIME ? readRuntime() : readPackage(folder, this.allowsAddons);
        this.packages.set(folder, { id: this.post('folder', entries.flat()), dependencies });
      }
      for (const dependency of this.packages.get(folder)!.dependencies) folders.add(dependency);
    }
    return [...folders].map((folder) => this.packages.get(folder)!.id);
  }

  private shipBroadcast(bytes: Uint8Array): SentBroadcast {
    if (!this.broadcasts.has(bytes)) {
      const pieces = Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) || 1 }, (_, i) =>
        this.post('piece', [bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES)]),
      );
      this.broadcasts.set(bytes, { length: bytes.length, pieces });
      this.whenUnreachable.register(bytes, pieces);
    }
    return this.broadcasts.get(bytes)!;
  }

  private post(kind: 'folder' | 'piece', content: Field[]): number {
    this.send([kind, ++this.lastId, ...content]);
    return this.lastId;
  }
}
