import { Script } from 'node:vm';
import type { FunctionPart } from '../format.ts';

export type Factory = (...early: unknown[]) => Generator<object, void, unknown[]>;

const KEPT_SCRIPTS = 2000;
const scripts = new Map<string, Script>();

/**
 * Compiles each source once, but runs it for each use. V8 specialises a function for its surroundings only while that
 * is the sole closure of its kind, and every run of a script starts a new kind.
 */
export function factoryFor({ factory, scriptName }: FunctionPart): Factory {
  const key = `${scriptName}\n${factory}`;
  let script = scripts.get(key);
  if (!script) {
    if (scripts.size === KEPT_SCRIPTS) scripts.delete(scripts.keys().next().value!);
    // The factory's first line is ours, and the function starts on the second.
    scripts.set(key, (script = new Script(factory, { filename: scriptName, lineOffset: -1 })));
  }
  return script.runInThisContext();
}
