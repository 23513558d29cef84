// Looks up each outer name of a function in its scopes, and decides what to send for it.
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Analysis, OuterName, Position } from '../analyse/analysis.ts';
import { inserted, type Slot } from '../format.ts';
import { isPackageFile } from '../places.ts';
import { isStandardGlobal, type AnyFunction } from './built-ins.ts';
import type { Graph } from './graph.ts';
import { fileOfScript, type Scope, type ScriptPosition } from './inspector.ts';
import { describeImport, describeRequire, isRequire } from './module-loads.ts';
import { withoutModuleWrapper } from './module-wrappers.ts';
import { Refusal, Unsendable, type Trail } from './unsendable.ts';

export interface Capture {
  name: string;
  slot: Slot;
  early?: boolean;
}

/** A function that is being packed as source. */
export interface Subject {
  fn: AnyFunction;
  analysis: Analysis;
  scopes: Scope[];
  start: ScriptPosition | undefined;
  trail: Trail;
}

export function captures(subject: Subject, graph: Graph): Capture[] {
  refuseBorrowed(subject, graph);
  return subject.analysis.outerNames.flatMap((outer) => {
    const slot = capture(outer, subject, graph);
    return slot === undefined ? [] : [{ name: outer.name, slot, early: outer.early }];
  });
}

function trailTo(name: string, at: Position, { start, trail }: Subject): Trail {
  return { path: name, use: { name, start, at, outer: trail } };
}

function fileOf({ start }: Subject): string {
  return start ? fileOfScript(start.scriptId) : '';
}

function capture(outer: OuterName, subject: Subject, graph: Graph): Slot | undefined {
  const { name, calledWith = [] } = outer;
  const trail = trailTo(name, outer.at, subject);
  if (name === inserted.import) return graph.add(describeImport(calledWith, fileOf(subject), trail, graph));
  if (name === inserted.importMeta) return { data: importMeta(fileOf(subject)) };
  if (name === 'arguments') throw notVisible(name, trail);

  checkAssignment(outer, subject, graph);
  const scope = subject.scopes.find(({ object }) => Object.hasOwn(object, name));
  // V8 keeps a variable only if some function's body uses it.
  if (!scope && outer.early) throw notVisible(name, trail);
  if (!scope || (scope.description === 'Global' && isStandardGlobal(scope.object, name))) return undefined;
  const value = scope.object[name];
  if (isRequire(value)) return graph.add(describeRequire(value, calledWith, fileOf(subject), trail, graph));
  const sent = withoutModuleWrapper(value, outer);
  Object.assign(trail.use!, { value: sent, members: sent === value ? undefined : outer.members });
  return graph.slot(sent, trail);
}

function importMeta(filename: string): object {
  return { filename, dirname: dirname(filename), url: pathToFileURL(filename).href };
}

/**
 * The user who assigns to an outer variable expects the driver to see it. A library that does so (a memo, a flag) is
 * content with a copy, as long as no second function shares the variable: each would get its own.
 */
function checkAssignment({ name, assignedAt, at }: OuterName, subject: Subject, graph: Graph): void {
  const key = `${subject.start?.scriptId} ${name}`;
  const variable = graph.libraryVariables.get(key) ?? { users: new Set(), assigned: false };
  graph.libraryVariables.set(key, variable);
  // Closures made from one source are most likely from separate calls, each with a variable of its own.
  variable.users.add(subject.analysis);
  variable.assigned ||= assignedAt !== undefined;
  if (!variable.assigned || (variable.users.size === 1 && isPackageFile(fileOf(subject)))) return;
  const reason = new Unsendable(
    'a variable of the driver that the function assigns to',
    'Each worker would change only its own copy. Count with sc.accumulator(), or return the value and reduce. ' +
      'For a model or a connection that is loaded at its first use, write perWorker(() => load()).',
    'in a package',
  );
  throw new Refusal(trailTo(name, assignedAt ?? at, subject), reason);
}

function refuseBorrowed(subject: Subject, graph: Graph): void {
  for (const { what, at } of subject.analysis.borrowed) {
    if (what === 'super' && subject.analysis.form === 'method' && graph.homes.has(subject.fn)) continue;
    throw notVisible(what, trailTo(what, at, subject));
  }
}

function notVisible(what: string, trail: Trail): Refusal {
  const example = what === 'this' ? ', as in `const { limit } = this;`' : '';
  const remedy = `Copy what it needs into a constant first${example}, and use that.`;
  return new Refusal(trail, new Unsendable('a value of the code around it that cannot be read', remedy));
}
