// Compilers turn `import { f } from 'x'` into `import_x.f`, where `import_x` holds a getter for each export. Sending
// it whole would send all of a module for the sake of one function.
import { types } from 'node:util';
import type { OuterName } from '../analyse/analysis.ts';
import { isObject, nativeName, sourceOf } from './built-ins.ts';
import { isUserExports, referenceTo, refreshReferences } from './references.ts';

/** Vitest's name for `import_x`. */
const VITE_IMPORT = /^__vi(te_ssr)?_import_\d+__$/;

/** What to send in place of a captured value: mostly the value itself. */
export function withoutModuleWrapper(value: unknown, outer: OuterName): unknown {
  const { name } = outer;
  const members = outer.members && Object.keys(outer.members);
  if (!isObject(value) || referenceTo(value)) return value;
  if (types.isProxy(value) && !VITE_IMPORT.test(name)) return value;
  if (typeof value === 'function') return isLazyModule(value, name) ? alreadyLoaded(value()) : value;
  if (!isModuleObject(value, name) && !canStandAlone(value, members)) return value;
  return Object.fromEntries((members ?? Object.keys(value)).map((member) => [member, Reflect.get(value, member)]));
}

function isModuleObject(object: object, name: string): boolean {
  if (types.isModuleNamespaceObject(object) || VITE_IMPORT.test(name)) return true;
  const descriptors = (): PropertyDescriptor[] => Object.values(Object.getOwnPropertyDescriptors(object));
  if (Object.hasOwn(object, '__esModule')) return true;
  return (
    /^import_|_exports\d*$/.test(name) && (Object.hasOwn(object, 'default') || descriptors().some(({ get }) => get))
  );
}

/** Whether these are members of a hand-written CommonJS module, of which none needs the others through `this`. */
function canStandAlone(exports: object, members: string[] | undefined): boolean {
  if (!members || !isUserExports(exports) || nativeName(Object.getPrototypeOf(exports)) !== 'Object') return false;
  return members.every((name) => {
    const member: unknown = Reflect.get(exports, name);
    return typeof member !== 'function' || !/^(?!class\b)[^]*(\bthis\b|\[native code\])/.test(sourceOf(member));
  });
}

/** esbuild wraps a bundled module that may load late in a function that runs it once. */
function isLazyModule(fn: object, name: string): boolean {
  return /^(init|require)_/.test(name) && /^function __(init|require)\d*\(\)/.test(sourceOf(fn));
}

function alreadyLoaded(result: unknown): () => unknown {
  refreshReferences();
  const exports = types.isPromise(result) ? undefined : result;
  return () => exports;
}
