import { runInThisContext } from 'node:vm';
import {
  type Backend,
  BaseContext,
  type ContextOptions,
  KindlingError,
  type Scratch,
  type Settings,
} from '@kindling/core';
import { obstacleToWorkers } from './check-runtime.ts';

/** Those of a cluster, which are handed on to Spark, and Spark's own local mode. */
const SPARK_MASTER = /^(?:spark:\/\/.*|yarn|k8s:\/\/.+|spark:(local.*))$/;
/** A cluster has a Node process for each core, and the driver's own memory says nothing about theirs. */
const SPARK_MEMORY = '2g';

/* eslint-disable @typescript-eslint/no-require-imports -- A worker loads this file too, and needs no back end. */
function startBackend(settings: Settings, scratch: Scratch): Backend {
  if (settings.master === 'inline') {
    const { InlineBackend } = require('@kindling/inline') as typeof import('@kindling/inline');
    return new InlineBackend(settings, scratch);
  }
  const obstacle = obstacleToWorkers(runInThisContext('globalThis'));
  if (obstacle) throw new KindlingError(obstacle);
  const { threadsOf } = require('@kindling/local/spawn') as typeof import('@kindling/local/spawn');
  const [isSpark, local] = SPARK_MASTER.exec(settings.master) ?? [];
  const threads = threadsOf(local ?? settings.master);
  if (!isSpark && threads) {
    const { LocalBackend } = require('@kindling/local') as typeof import('@kindling/local');
    return new LocalBackend(threads, settings, scratch);
  }
  if (isSpark && (threads || !local)) {
    const { SparkBackend } = require('@kindling/spark') as typeof import('@kindling/spark');
    return new SparkBackend(settings, threads);
  }
  throw new KindlingError(
    `master must be local[N], local[*], inline, spark:local[N], spark://HOST:PORT, yarn or k8s://URL, but is '${settings.master}'.`,
  );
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
    if (typeof options === 'string')
      throw new KindlingError(`Context takes an object, as in new Context({ master: '${options}' }).`);
    const memory = options.memory ?? (SPARK_MASTER.test(options.master ?? '') ? SPARK_MEMORY : undefined);
    super({ ...options, memory }, startBackend);
  }
}
