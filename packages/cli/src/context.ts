import { availableParallelism } from 'node:os';
import {
  type Backend,
  BaseContext,
  type ContextOptions,
  KindlingError,
  type Scratch,
  type Settings,
} from '@kindling/core';
import { LocalBackend } from '@kindling/local';

function startBackend(settings: Settings, scratch: Scratch): Backend {
  const [isLocal, threads = '1'] = /^local(?:\[([1-9]\d{0,2}|\*)\])?$/.exec(settings.master) ?? [];
  if (isLocal) return new LocalBackend(threads === '*' ? availableParallelism() : Number(threads), settings, scratch);
  throw new KindlingError(`master must be local[N] or local[*], but is '${settings.master}'.`);
}

/**
 * The way in: it makes RDDs, and owns the workers that compute them. While it is idle it does not keep the process alive.
 *
 * @example
 * ```ts
 * const own = new Context({ master: 'local[3]', memory: '512m' });
 * await own.range(0, 101).sum(); // => 5050
 * await own.stop();
 * ```
 */
export class Context extends BaseContext {
  constructor(options: ContextOptions = {}) {
    super(options, startBackend);
  }
}
