// Parts may refer to each other in cycles, so each is rebuilt in two steps: first it is made, empty, and once it can be
// referred to it is filled.
import type { FunctionPart, ObjectPart, Part, PrivateField, Property, Shell, Slot } from '../format.ts';
import { evaluate } from './factories.ts';
import { makeLoader } from './modules.ts';
import { blankInstance, setPrivateField } from './private-fields.ts';

type Maker = new (...args: unknown[]) => object;

export class Rebuilder {
  private readonly fills: (() => void)[] = [];
  private readonly unfinishedFunctions = new Set<() => void>();

  constructor(
    private readonly parts: Part[],
    private readonly values: Map<number, unknown>,
    private readonly revive: (token: unknown) => unknown,
  ) {}

  /** A value, with all that it leads to filled in. */
  whole<T>(slot: Slot): T {
    const firstFill = this.fills.length;
    const value = this.get<T>(slot);
    for (let i = firstFill; i < this.fills.length; i++) this.fills[i]();
    this.fills.length = firstFill;
    return value;
  }

  /** A value that may still be empty. */
  private get<T>(slot: Slot): T {
    if (typeof slot !== 'number') return slot.data as T;
    if (!this.values.has(slot)) {
      const value = this.make(this.parts[slot]);
      // Making it may have come round to it already, and the first one made is the one that others hold.
      if (!this.values.has(slot)) this.values.set(slot, value);
    }
    return this.values.get(slot) as T;
  }

  private all(slots: Slot[]): unknown[] {
    return slots.map((slot) => this.get(slot));
  }

  private make(part: Part): unknown {
    switch (part.kind) {
      case 'function':
        return this.makeFunction(part);
      case 'object':
        return this.makeObject(part);
      case 'token':
        return this.revive(this.whole(part.token));
      case 'symbol':
        return part.registered ? Symbol.for(part.description!) : Symbol(part.description);
      case 'method':
        return Object.getOwnPropertyDescriptor(this.get(part.home), this.get(part.key))![part.role];
      case 'prototype':
        return this.fillLater(this.get<Maker>(part.of).prototype, part.properties, part.parent);
      case 'bound':
        return this.fillLater(
          this.get<Maker>(part.target).bind(this.get(part.receiver), ...this.all(part.args)),
          part.properties,
        );
      case 'loader':
        return makeLoader(part.style, part.file, new Map(part.loaded.map(([name, slot]) => [name, this.get(slot)])));
    }
  }

  private makeFunction(part: FunctionPart): object {
    const { made, setVariables } = evaluate(part, this.all(part.early));
    const fn = (part.isMethod ? onlyMethodOf(made) : made) as Maker;
    if (fn.name !== part.name && !part.properties.some(({ key }) => this.get(key) === 'name')) {
      if (typeof fn.name === 'string') Object.defineProperty(fn, 'name', { value: part.name });
    }
    const finish = (): void => {
      if (!this.unfinishedFunctions.delete(finish)) return;
      setVariables(this.all(part.late));
      if (part.superObject !== undefined) Object.setPrototypeOf(made, this.get(part.superObject));
      // A class's prototype is fixed, and is the one that we get here anyway.
      if (part.prototype !== undefined) Reflect.set(fn, 'prototype', this.get(part.prototype));
    };
    this.unfinishedFunctions.add(finish);
    this.fills.push(finish);
    return this.fillLater(fn, part.properties, part.parent, part.privateFields);
  }

  private makeObject({ shell, prototype, properties, privateFields }: ObjectPart): object {
    return this.fillLater(this.makeShell(shell), properties, prototype, privateFields);
  }

  private makeShell(shell: Shell): object {
    switch (shell.type) {
      case 'object':
        return {};
      case 'error':
        return new Error();
      case 'copy':
        return shell.value;
      case 'new':
        return new (this.get<Maker>(shell.maker))(...this.all(shell.args));
      case 'private':
        return this.makeBlankInstance(shell.classes);
      case 'shared': {
        const buffer = new SharedArrayBuffer(shell.bytes.length);
        new Uint8Array(buffer).set(shell.bytes);
        return buffer;
      }
      case 'array':
        return this.fillEach(
          new Array(shell.items.length),
          shell.items,
          (array, item, i) => (array[i] = this.get(item)),
        );
      case 'set':
        return this.fillEach(new Set(), shell.items, (set, item) => set.add(this.get(item)));
      case 'map':
        return this.fillEach(new Map(), shell.entries, (map, [key, value]) => map.set(this.get(key), this.get(value)));
    }
  }

  /** Field initialisers run when it is made, so every function so far must be ready to be called. */
  private makeBlankInstance(classes: Slot[]): object {
    const makers = classes.map((maker) => this.whole<Maker>(maker));
    for (const finish of this.unfinishedFunctions) finish();
    const instance = blankInstance(makers);
    for (const key of Reflect.ownKeys(instance).reverse()) Reflect.deleteProperty(instance, key);
    return instance;
  }

  /** This comes before the collection gets its prototype, so a subclass's own `add` or `set` is not called. */
  private fillEach<C, Item>(collection: C, items: Item[], add: (collection: C, item: Item, i: number) => void): C {
    this.fills.push(() => items.forEach((item, i) => add(collection, item, i)));
    return collection;
  }

  private fillLater(object: object, properties: Property[], prototype?: Slot, fields: PrivateField[] = []): object {
    this.fills.push(() => {
      if (prototype !== undefined) Object.setPrototypeOf(object, this.get(prototype));
      for (const property of properties) this.define(object, property);
      for (const [maker, name, value] of fields) setPrivateField(object, this.get(maker), name, this.get(value));
    });
    return object;
  }

  private define(object: object, { key, hidden, value, get, set }: Property): void {
    const name = this.get<PropertyKey>(key);
    const content: PropertyDescriptor =
      value === undefined ? { get: this.get(get!), set: this.get(set!) } : { value: this.get(value), writable: true };
    // A few properties, such as a RegExp's `lastIndex`, can only be assigned.
    if (!Reflect.defineProperty(object, name, { ...content, enumerable: !hidden, configurable: true })) {
      Reflect.set(object, name, content.value);
    }
  }
}

function onlyMethodOf(object: object): object {
  const { value, get, set } = Object.getOwnPropertyDescriptor(object, Reflect.ownKeys(object)[0])!;
  return value ?? get ?? set;
}
