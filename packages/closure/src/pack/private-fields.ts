// `#private` fields are hidden from all but their class and the inspector.
import type { PrivateMembers } from '../analyse/analysis.ts';
import type { ObjectPart, PrivateField } from '../format.ts';
import { idOfFieldFunction } from '../instances/class-ids.ts';
import { analysisOf } from './analyses.ts';
import { sourceOf, type AnyFunction } from './built-ins.ts';
import type { Graph } from './graph.ts';
import { inspectPrivateFields } from './inspector.ts';
import { referenceTo } from './references.ts';
import { makeItThere, step, Unsendable, type Trail } from './unsendable.ts';

export function staticPrivateFields(
  maker: object,
  members: PrivateMembers,
  trail: Trail,
  graph: Graph,
): PrivateField[] {
  if (members.staticFields.length === 0) return [];
  return inspectPrivateFields(maker)
    .filter(([name]) => members.staticFields.includes(name))
    .map(([name, value]) => [graph.slot(maker, trail), name, graph.slot(value, step(trail, `.${name}`))]);
}

const membersByClass = new WeakMap<object, PrivateMembers | undefined>();

/** The private members that a class gives to its instances, if any. */
export function instancePrivates(maker: AnyFunction): PrivateMembers | undefined {
  if (!membersByClass.has(maker)) {
    const source = sourceOf(maker);
    const members = /^class\b[^]*\.#/.test(source) ? analysisOf(source).privateMembers : undefined;
    membersByClass.set(maker, members?.marksInstances ? members : undefined);
  }
  return membersByClass.get(maker);
}

/** `classes` are those of the object that have private members, base class first. */
export function describePrivateState(
  object: object,
  classes: AnyFunction[],
  trail: Trail,
  graph: Graph,
): Pick<ObjectPart, 'shell' | 'privateFields'> {
  const values = inspectPrivateFields(object);
  const privateFields = classes.flatMap((maker) => {
    const { canSkipConstructor, instanceFields } = instancePrivates(maker)!;
    if (referenceTo(maker) || !canSkipConstructor) throw privateStateRefusal(maker);
    return instanceFields.map((name): PrivateField => {
      // A class and its subclass may each have a field of this name.
      const index = values.findIndex(([found]) => found === name);
      if (index < 0) throw privateStateRefusal(maker);
      const [[, value]] = values.splice(index, 1);
      if (typeof value === 'function') idOfFieldFunction(value);
      return [graph.slot(maker, trail), name, graph.slot(value, step(trail, `.${name}`))];
    });
  });
  return { shell: { type: 'private', classes: classes.map((maker) => graph.slot(maker, trail)) }, privateFields };
}

export function privateStateRefusal(maker: AnyFunction): Unsendable {
  const fields = instancePrivates(maker)!.instanceFields.slice(0, 3).join(', ');
  return new Unsendable(
    `an instance of ${maker.name}, whose private members${fields && ` (${fields})`} cannot be restored`,
    makeItThere,
  );
}
