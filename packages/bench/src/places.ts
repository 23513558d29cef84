import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const yardstick = (name: string): string => join(root, 'packages/bench/yardstick', name);
export const benchJob = (name: string): string => join(root, 'packages/bench/src/jobs', name);

/** A path in the git-ignored folder that holds the inputs, the peers and the outputs. */
export function workPath(name: string): string {
  const folder = process.env.KINDLING_BENCH_DIR ?? join(root, '.bench');
  mkdirSync(folder, { recursive: true });
  return join(folder, name);
}

/** Thrown when a peer or an input cannot be had. What needs it is left out, and the reason is told. */
export class Unavailable extends Error {}
