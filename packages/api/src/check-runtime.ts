// Where Kindling cannot work as it is, it says so before anything obscure fails. This file imports nothing, because
// in an ES module that a bundler made, the first `require` already throws.
const INLINE = "Use new Context({ master: 'inline' }), which runs the tasks on this thread.";
const BUNDLED =
  'Kindling was bundled into another file, and cannot find the files that its workers load. Leave it out of the bundle, as with --external:kindling in esbuild, or externals in webpack.';

function ownFile(): string {
  try {
    return import.meta.filename; // The build makes this `__filename`, which an ES module lacks.
  } catch {
    throw new Error(BUNDLED);
  }
}

const isBundled = !/\b(api\.cjs|check-runtime\.ts)$/.test(ownFile());

/** Why functions cannot be sent to workers from here, if they cannot. */
export function obstacleToWorkers(nodesGlobal: unknown): string | undefined {
  if (isBundled) return BUNDLED;
  const runtime = ['Bun', 'Deno'].find((name) => name.toLowerCase() in process.versions);
  if (runtime) return `Functions cannot be sent to workers under ${runtime}, which lacks Node's inspector. ${INLINE}`;
  if (!process.features.inspector) return `Functions cannot be sent to workers: this Node has no inspector. ${INLINE}`;
  if (nodesGlobal === globalThis) return undefined;
  return `Functions cannot be sent to workers from a sandbox, such as Jest's. ${INLINE}`;
}
