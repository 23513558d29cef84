// The worker's half of sending `#private` fields. analyse/classes.ts adds the calls to `privateAccess` to a class.
import type { PrivateMembers } from '../analyse/analysis.ts';

type Maker = new () => object;

interface OpenedClass {
  members: PrivateMembers;
  accessors: Record<string, { get(object: object): unknown; set(object: object, value: unknown): void }>;
}

const openedClasses = new WeakMap<object, OpenedClass>();
let restoring: { prototype: object; instance?: object } | undefined;

export const privateAccess = {
  register(maker: object, members: PrivateMembers, accessors: OpenedClass['accessors']): void {
    openedClasses.set(maker, { members, accessors });
  },

  /** Initialises a class's last field. If we are restoring an instance, it stops the constructor from running. */
  fieldsAreReady(instance: object): void {
    if (!restoring || Object.getPrototypeOf(instance) !== restoring.prototype) return;
    restoring.instance = instance;
    throw restoring;
  },
};

export function openedClass(maker: object): OpenedClass | undefined {
  return openedClasses.get(maker);
}

/** A constructor for each class whose instances `fieldsAreReady` can tell from those that an initialiser makes. */
const blankMakers = new WeakMap<object, Maker>();

function blankMakerFor(maker: Maker): Maker {
  let blank = blankMakers.get(maker);
  if (!blank) {
    blankMakers.set(maker, (blank = function () {} as unknown as Maker));
    // Field initialisers may call the class's methods.
    blank.prototype = Object.create(maker.prototype);
  }
  return blank;
}

/** An object with the private members of all of `classes` (base class first). It is `base`, if they extend a class. */
export function blankInstance(classes: Maker[], base?: object): object {
  let instance = base;
  for (const maker of classes) {
    const blank = blankMakerFor(maker);
    const superclass = Object.getPrototypeOf(maker);
    const isSubclass = superclass !== Function.prototype;
    if (isSubclass) {
      const given = Object.setPrototypeOf(instance ?? {}, blank.prototype);
      // A subclass puts its fields on whatever `super()` returns, so for a moment it gets a superclass that returns ours.
      Object.setPrototypeOf(maker, function () {
        return given;
      });
    }
    restoring = { prototype: blank.prototype };
    try {
      Reflect.construct(maker, [], blank);
    } catch (thrown) {
      if (thrown !== restoring) throw thrown;
      instance = restoring.instance;
    } finally {
      restoring = undefined;
      if (isSubclass) Object.setPrototypeOf(maker, superclass);
    }
  }
  return instance!;
}

export function setPrivateField(object: object, maker: object, name: string, value: unknown): void {
  openedClasses.get(maker)!.accessors[name].set(object, value);
}
