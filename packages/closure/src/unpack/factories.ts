import { Script } from 'node:vm';
import type { FunctionPart } from '../format.ts';
import { privateAccess } from './private-fields.ts';

type Factory = (...early: unknown[]) => Generator<object, void, unknown[]>;

export interface Evaluated {
  /** The function or, for a method, an object that has only it. */
  made: object;
  setVariables(values: unknown[]): void;
}

const KEPT_SCRIPTS = 2000;
const scripts = new Map<string, Script>();

/**
 * Compiles each source once, but runs it for each use. V8 specialises a function for its surroundings only while that
 * is the sole closure of its kind, and every run of a script starts a new kind.
 */
function factoryFor({ factory, scriptName }: FunctionPart): Factory {
  const key = `${scriptName}\n${factory}`;
  let script = scripts.get(key);
  if (!script) {
    if (scripts.size === KEPT_SCRIPTS) scripts.delete(scripts.keys().next().value!);
    // The factory's first line is ours, and the function starts on the second.
    scripts.set(key, (script = new Script(factory, { filename: scriptName, lineOffset: -1 })));
  }
  return script.runInThisContext();
}

const isSelfContained = (part: FunctionPart): boolean =>
  part.early.length + part.late.length + part.properties.length === 0 &&
  !part.isMethod &&
  [part.classId, part.superObject, part.parent, part.prototype].every((slot) => slot === undefined);

const selfContained = new Map<string, { made: object; keys: number }>();

/** A function that captures nothing is kept for later tasks, with its optimised code, unless one gave it a property. */
function kept(part: FunctionPart): Evaluated {
  const key = `${part.name}\n${part.scriptName}\n${part.factory}`;
  let known = selfContained.get(key);
  if (!known || Reflect.ownKeys(known.made).length !== known.keys) {
    if (selfContained.size === KEPT_SCRIPTS) selfContained.clear();
    const made = factoryFor(part)(privateAccess).next().value!;
    selfContained.set(key, (known = { made, keys: Reflect.ownKeys(made).length }));
  }
  return { made: known.made, setVariables: () => {} };
}

const classes = new Map<number, Evaluated & { source: string }>();

/**
 * A function that captures variables is made anew for each task. A class is made once, and only its variables are set anew, so that a record,
 * a broadcast and a task all agree on `instanceof` and on private fields.
 */
export function evaluate(part: FunctionPart, early: unknown[]): Evaluated {
  const { classId, factory: source } = part;
  const known = classId === undefined ? undefined : classes.get(classId);
  if (known?.source === source) return known;
  if (isSelfContained(part)) return kept(part);
  const factory = factoryFor(part)(privateAccess, ...early);
  const evaluated: Evaluated = { made: factory.next().value!, setVariables: (values) => void factory.next(values) };
  if (classId !== undefined) classes.set(classId, { ...evaluated, source });
  return evaluated;
}
