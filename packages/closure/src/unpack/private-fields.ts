// The worker's half of sending `#private` fields. analyse/classes.ts adds the calls to `privateAccess` to a class.

type Maker = new () => object;
type Setters = Record<string, (object: object, value: unknown) => void>;

const settersByClass = new WeakMap<object, Setters>();
let restoring: { prototype: object; instance?: object } | undefined;

export const privateAccess = {
  register(maker: object, setters: Setters): void {
    settersByClass.set(maker, setters);
  },

  /** Initialises a class's last field. If we are restoring an instance, it stops the constructor from running. */
  fieldsAreReady(instance: object): void {
    if (!restoring || Object.getPrototypeOf(instance) !== restoring.prototype) return;
    restoring.instance = instance;
    throw restoring;
  },
};

/** An object with the private members of all of `classes` (base class first), and no properties. */
export function blankInstance(classes: Maker[]): object {
  const blank = function () {} as unknown as Maker;
  let instance: object = Object.create(blank.prototype);
  for (const maker of classes) {
    // A subclass puts its fields on whatever `super()` returns, so for a moment it gets a superclass that returns ours.
    const superclass = Object.getPrototypeOf(maker);
    Object.setPrototypeOf(maker, function () {
      return instance;
    });
    // Field initialisers may call the class's methods.
    blank.prototype = Object.create(maker.prototype);
    Object.setPrototypeOf(instance, blank.prototype);
    restoring = { prototype: blank.prototype };
    try {
      Reflect.construct(maker, [], blank);
    } catch (thrown) {
      if (thrown !== restoring) throw thrown;
      instance = restoring.instance!;
    } finally {
      restoring = undefined;
      Object.setPrototypeOf(maker, superclass);
    }
  }
  for (const key of Reflect.ownKeys(instance).reverse()) Reflect.deleteProperty(instance, key);
  return instance;
}

export function setPrivateField(object: object, maker: object, name: string, value: unknown): void {
  settersByClass.get(maker)![name](object, value);
}
