import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { KindlingError } from 'kindling';

/** What an instance of any kernels exports. */
export interface KernelExports {
  memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
}

// Node has WebAssembly, but TypeScript declares it only for browsers.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** A bundle stands beside the .wasm files; this source file does not. */
const dist =
  basename(import.meta.dirname) === 'wasm' ? join(import.meta.dirname, '../../../../dist') : import.meta.dirname;
const NO_ADDRESSES =
  'There is no room for the memory of a join. Under a limit on addresses (ulimit -v), raise the limit, use fewer ' +
  'threads, or start Node 20.15 or later with --disable-wasm-trap-handler --wasm-max-mem-pages=16384.';
const modules = new Map<string, object>();

/** A new instance, with a memory of its own, of the kernels that the build made from a file kernels/NAME.wasm.ts. */
export function instantiateKernels<Exports extends KernelExports>(name: string, imports: object = {}): Exports {
  if (!modules.has(name)) modules.set(name, new WebAssembly.Module(readFileSync(join(dist, `${name}.wasm`))));
  try {
    return new WebAssembly.Instance(modules.get(name)!, imports).exports as Exports;
  } catch (error) {
    throw error instanceof RangeError && /out of memory/i.test(error.message) ? new KindlingError(NO_ADDRESSES) : error;
  }
}
