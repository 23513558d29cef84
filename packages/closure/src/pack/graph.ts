import type { Part, Property, Role, Slot } from '../format.ts';
import { isNative, isObject } from './built-ins.ts';
import { PlainData } from './plain-data.ts';
import { referenceTo } from './references.ts';
import { step, type Trail } from './unsendable.ts';

export interface Pending {
  number: number;
  value: object | symbol;
  trail: Trail;
}

/** Where a method lives. */
export interface Home {
  object: object;
  key: PropertyKey;
  role: Role;
  /** Whether it is written in a class's body, and so comes to be when the class does. */
  inClassBody: boolean;
}

export const roles: Role[] = ['value', 'get', 'set'];

/** The state of one walk: numbers each value that is not plain data, and queues it to be described. */
export class Graph {
  readonly parts: Part[] = [];
  readonly pending: Pending[] = [];
  readonly homes = new Map<unknown, Home>();
  /** For each variable of a library's that we met, keyed by script and name: does some function assign to it? */
  readonly libraryVariables = new Map<string, { users: Set<object>; assigned: boolean }>();
  private readonly numbers = new Map<unknown, number>();
  private readonly plainData = new PlainData();
  private count = 0;

  slot(value: unknown, trail: Trail): Slot {
    if (!isObject(value) && typeof value !== 'symbol') return { data: value };
    let number = this.numbers.get(value);
    if (number === undefined) {
      if (!referenceTo(value) && this.plainData.includes(value)) return { data: value };
      this.numbers.set(value, (number = this.count++));
      this.pending.push({ number, value, trail });
    }
    return number;
  }

  /** Adds a part that stands for no value of the driver's. */
  add(part: Part): Slot {
    this.parts[this.count] = part;
    return this.count++;
  }

  properties(object: object, trail: Trail, keys: PropertyKey[] = Reflect.ownKeys(object)): Property[] {
    return keys.map((key) => {
      const descriptor = descriptorOf(object, key);
      const inner = step(trail, typeof key === 'string' ? `.${key}` : `[${String(key)}]`);
      const property: Property = { key: this.slot(key, inner) };
      if (!descriptor.enumerable) property.hidden = true;
      for (const role of roles) {
        if (!(role in descriptor)) continue;
        const member: unknown = descriptor[role];
        if (typeof member === 'function' && !this.homes.has(member)) {
          this.homes.set(member, { object, key, role, inClassBody: false });
        }
        property[role] = this.slot(member, inner);
      }
      return property;
    });
  }
}

function descriptorOf(object: object, key: PropertyKey): PropertyDescriptor {
  const descriptor = Object.getOwnPropertyDescriptor(object, key)!;
  // From Node 22, an error's stack is behind a native getter.
  const isStack = key === 'stack' && descriptor.get && isNative(descriptor.get);
  return isStack ? { value: Reflect.get(object, key), enumerable: descriptor.enumerable } : descriptor;
}
