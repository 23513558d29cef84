import { Deserializer } from 'node:v8';
import type { Message } from '../format.ts';
import { adoptClass, becomeWorker } from '../instances/class-ids.ts';
import { follow, load, type LoadModule } from './modules.ts';
import { Rebuilder } from './rebuilder.ts';
import { unboxNumbers } from './unbox.ts';

/** Every task unpacks anew, so larger data is not gone over a second time. It belongs in a broadcast. */
const MOST_BYTES_TO_UNBOX = 2 ** 18;

export interface UnpackOptions {
  /** Turns a token from `substitute` into what the functions should see. */
  revive?(token: unknown): unknown;
  /** Loads a file of `Packed.modules`, and gives its `module.exports`, or its namespace if it is an ES module. */
  loadModule?: LoadModule;
}

/** Rebuilds what `pack` was given. It runs the code in `bytes`, so they must come from a driver that you trust. */
export async function unpack(bytes: Uint8Array, options: UnpackOptions = {}): Promise<unknown> {
  becomeWorker();
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  const { root, parts, ids }: Message = deserializer.readValue();
  if (bytes.length <= MOST_BYTES_TO_UNBOX) unboxNumbers(parts);

  const references = new Map<number, unknown>();
  for (const [number, part] of parts.entries()) {
    if (part.kind === 'reference') references.set(number, (await follow(part, options.loadModule))[0]);
    if (part.kind === 'loaded') references.set(number, (await load(part, options.loadModule))[0]);
  }
  const rebuilder = new Rebuilder(parts, references, options.revive ?? ((token) => token));
  const value = rebuilder.whole(root);
  for (const [id, part] of ids) adoptClass(id, rebuilder.whole(part));
  return value;
}
