import type { StageCode } from '@kindling/core';
import { RUNTIME, type ShippedCode } from '../assignment.ts';
import type { Field } from '../messages.ts';
import type { SparkOptions } from '../options.ts';
import { packageFolderOf, readPackage } from './packages.ts';
import { readRuntime } from './runtime.ts';

export interface Shipment {
  shipped: ShippedCode;
  /** The parcels of files that an executor must unpack first. */
  folders: number[];
}

/** A parcel is given to the bridge once, and becomes a Spark broadcast, which each executor fetches once. */
export class Parcels {
  private readonly packages = new Map<string, { parcel: number; dependencies: string[] }>();
  private readonly broadcasts = new WeakMap<object, number>();
  private readonly whenUnreachable = new FinalizationRegistry((parcel: number) => this.send(['forget', parcel]));
  private readonly allowsAddons: boolean;
  private lastParcel = 0;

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
        parcels: code.broadcasts.map(({ bytes }) => this.shipBroadcast(bytes)),
        runtimeOnDriver: import.meta.dirname,
      },
    };
  }

  private shipPackages(modules: string[]): number[] {
    const folders = new Set([RUNTIME, ...modules.map(packageFolderOf)]);
    for (const folder of folders) {
      if (!this.packages.has(folder)) {
        const { entries, dependencies } = folder === RUNTIME ? readRuntime() : readPackage(folder, this.allowsAddons);
        this.packages.set(folder, { parcel: this.post(entries.flat()), dependencies });
      }
      for (const dependency of this.packages.get(folder)!.dependencies) folders.add(dependency);
    }
    return [...folders].map((folder) => this.packages.get(folder)!.parcel);
  }

  private shipBroadcast(bytes: Uint8Array): number {
    if (!this.broadcasts.has(bytes)) {
      this.broadcasts.set(bytes, this.post([bytes]));
      this.whenUnreachable.register(bytes, this.lastParcel);
    }
    return this.broadcasts.get(bytes)!;
  }

  private post(content: Field[]): number {
    this.send(['parcel', ++this.lastParcel, ...content]);
    return this.lastParcel;
  }
}
