// `require('x')` and `import('x')` inside a function. A module named by a literal is loaded here, and travels like any
// captured value, so the worker needs none of the driver's folders. Other names are left for the worker to resolve.
import { isBuiltin } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { types } from 'node:util';
import type { Part, Slot } from '../format.ts';
import { createImport } from '../loaders.ts';
import type { Graph } from './graph.ts';
import { refreshReferences } from './references.ts';
import { step, type Trail } from './unsendable.ts';
import { Wait } from './wait.ts';

export function isRequire(value: unknown): value is NodeJS.Require {
  if (typeof value !== 'function' || types.isProxy(value)) return false;
  return value.name === 'require' && Object.hasOwn(value, 'resolve');
}

/** Code that is in no file, such as the shell's, resolves from the working folder. */
function baseFile(file: string | undefined): string {
  return file && isAbsolute(file) ? file : resolve('script.js');
}

export function describeRequire(
  require: NodeJS.Require,
  specifiers: string[],
  file: string | undefined,
  trail: Trail,
  graph: Graph,
): Part {
  const loaded: [string, Slot][] = [];
  for (const specifier of specifiers) {
    let exports: unknown;
    try {
      exports = require(specifier);
    } catch {
      continue; // The function may expect that. If not, it meets the same error when it runs.
    }
    refreshReferences();
    loaded.push([specifier, graph.slot(exports, step(trail, `('${specifier}')`))]);
  }
  return { kind: 'loader', style: 'require', file: baseFile(file), loaded };
}

/** By importing file and specifier. Undefined stands for an import that failed. */
const imported = new Map<string, unknown>();

export function describeImport(specifiers: string[], script: string, trail: Trail, graph: Graph): Part {
  const file = baseFile(script);
  const loaded: [string, Slot][] = [];
  // A worker has Node's own modules. Their namespaces hold lazily loaded classes, which cannot be copied.
  for (const specifier of specifiers.filter((name) => !isBuiltin(name))) {
    const key = `${file}\0${specifier}`;
    if (!imported.has(key)) {
      const note = (namespace?: unknown): unknown => imported.set(key, namespace);
      throw new Wait(createImport(file)(specifier).then(note, () => note()));
    }
    const namespace = imported.get(key);
    if (namespace) loaded.push([specifier, graph.slot(namespace, { ...trail, path: `import('${specifier}')` })]);
  }
  return { kind: 'loader', style: 'import', file, loaded };
}
