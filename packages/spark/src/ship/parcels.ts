import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StageCode } from '@kindling/core';
import { RUNTIME, type ShippedCode } from '../assignment.ts';
import type { Field } from '../messages.ts';
import type { SparkOptions } from '../options.ts';
import { type Entry, packageFolderOf, readPackage } from './packages.ts';

export interface Shipment {
  shipped: ShippedCode;
  /** The parcels of files that an executor must unpack first. */
  folders: number[];
}

function runtimeFiles(): Entry[] {
  const names = readdirSync(import.meta.dirname).filter((name) => /\.(cjs|wasm)$/.test(name));
  return names.map((name) => ['file', join(RUNTIME, name), readFileSync(join(import.meta.dirname, name))]);
}

/** A parcel is given to the bridge once, and becomes a Spark broadcast, which each executor fetches once. */
export class Parcels {
  private readonly packages = new Map<string, { parcel: number; dependencies: string[] }>();
  private readonly broadcasts = new WeakMap<object, number>();
  private readonly whenUnreachable = new FinalizationRegistry((parcel: number) => this.send(['forget', parcel]));
  private readonly allowsAddons: boolean;
  private runtime?: number;
  private lastParcel = 0;

  constructor(
    private readonly send: (message: Field[]) => void,
    { isLocal, conf }: SparkOptions,
  ) {
    this.allowsAddons = isLocal || conf['spark.kindling.nativeAddons'] === 'true';
  }

  /** Sends what the stage needs and no earlier one did. It throws if something cannot be sent. */
  ship(code: StageCode): Shipment {
    this.runtime ??= this.post(runtimeFiles().flat());
    const packages = this.shipPackages([code.plan, ...code.broadcasts].flatMap(({ modules }) => modules));
    return {
      folders: [this.runtime, ...packages],
      shipped: {
        code: { ...code, broadcasts: code.broadcasts.map((value) => ({ ...value, bytes: new Uint8Array() })) },
        parcels: code.broadcasts.map(({ bytes }) => this.shipBroadcast(bytes)),
        runtimeOnDriver: import.meta.dirname,
      },
    };
  }

  private shipPackages(modules: string[]): number[] {
    const folders = new Set(modules.map(packageFolderOf));
    for (const folder of folders) {
      if (!this.packages.has(folder)) {
        const { entries, dependencies } = readPackage(folder, this.allowsAddons);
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
