// Takes apart and rebuilds instances of the user's own classes, with their private fields and what they extend.
import { type PrivateState, privateStateOf, usersClassOf } from '@kindling/closure';
import { KindlingError } from '../errors.ts';
import { BASES } from './built-in-classes.ts';
import { noteWritten, numberFunctions, withFunctions } from './named-code.ts';
import { type Base, defineFields, type Fields, type RecordClass } from './record-class.ts';

type UsersClass = NonNullable<ReturnType<typeof usersClassOf>>;

/** What compilers turn `#private` fields into for targets before ES2022. The state is then in WeakMaps of the module. */
const LOWERED_PRIVATE = /\b(__privateAdd|__classPrivateField[GS]et|_classPrivateFieldInitSpec)\(/;

/** Undefined unless the whole chain of classes is the user's, down to a base that we know. */
export function usersRecordClass(prototype: object): RecordClass | undefined {
  const chain: UsersClass[] = [];
  let link = prototype;
  for (; link && link !== Object.prototype && !BASES.has(link); link = Object.getPrototypeOf(link)) {
    const found = usersClassOf(link);
    if (!found) return undefined;
    if (LOWERED_PRIVATE.test(String(found.maker))) {
      throw new KindlingError(
        `The #private fields of ${found.maker.name} were compiled away, so its instances cannot be records. Set the compiler's target to ES2022 or later.`,
      );
    }
    chain.unshift(found);
  }
  if (chain.length === 0) return undefined;
  return new UsersRecordClass(chain.at(-1)!, BASES.get(link), privateStateOf(chain.map(({ maker }) => maker)));
}

/** Arguments with which a constructor may succeed. Whatever it makes of them is overwritten. */
const GUESSES: ((fields: [string, unknown][]) => unknown[])[] = [
  () => [],
  (fields) => fields.filter(([name]) => name.startsWith('#')).map(([, value]) => value),
  (fields) => fields.map(([, value]) => value),
  (fields) => [Object.fromEntries(fields.map(([name, value]) => [name.replace(/^#/, ''), value]))],
  () => Array<unknown>(8).fill(anything()),
];

/** A value that can be read, called and iterated in any way, though not for ever. */
function anything(): unknown {
  let usesLeft = 1000;
  const use = (): unknown => {
    if (usesLeft-- === 0) throw new RangeError('The constructor does not end.');
    return stub;
  };
  const stub: unknown = new Proxy(() => {}, {
    get: (_, key) => (key === Symbol.toPrimitive ? () => 1 : key === Symbol.iterator ? () => [].values() : use()),
    apply: use,
  });
  return stub;
}

export class UsersRecordClass implements RecordClass {
  readonly id: number;
  readonly name: string;
  readonly prototype: object;
  plain: boolean;
  private readonly maker: UsersClass['maker'];
  /** A class and its subclass may each have a field `#x`. The second is `#x'`. */
  private readonly privateNames: string[] = [];
  private guesses = GUESSES;
  private met = false;

  constructor(
    { id, maker }: UsersClass,
    private readonly base: Base | undefined,
    private readonly privates: PrivateState | undefined,
  ) {
    [this.id, this.maker, this.name, this.prototype] = [id, maker, maker.name, maker.prototype];
    this.plain = !base && !privates;
    for (const { name } of privates?.fields ?? []) {
      this.privateNames.push(name + "'".repeat(this.privateNames.filter((one) => one.split("'")[0] === name).length));
    }
  }

  /** Is told of an instance that is about to be encoded. The first shows whether the class keeps functions in fields. */
  meet(instance: object): void {
    noteWritten(this.id);
    if (!this.met) this.plain &&= !Object.values(instance).some((value) => typeof value === 'function');
    this.met = true;
  }

  fieldsOf(instance: object): Fields {
    const fields: Fields = { ...instance };
    this.base?.read(instance, fields);
    this.eachPrivate((field, name) => (fields[name] = field.read(instance)));
    return numberFunctions(fields, this.name);
  }

  rebuild(encoded: Fields): object {
    const fields = withFunctions(encoded);
    const instance = this.blank(fields);
    for (const name of Object.keys(instance)) if (!Object.hasOwn(fields, name)) Reflect.deleteProperty(instance, name);
    this.eachPrivate((field, name) => field.write(instance, fields[name]));
    this.base?.write(instance, fields);
    return defineFields(instance, fields, this.privates || this.base ? /^[#.]/ : undefined);
  }

  private eachPrivate(use: (field: PrivateState['fields'][number], name: string) => void): void {
    this.privates?.fields.forEach((field, i) => {
      try {
        use(field, this.privateNames[i]);
      } catch (cause) {
        const why = this.privateNames.includes(`${field.name}'`)
          ? 'a subclass has a field of the same name. Rename one'
          : "that needs Node's inspector. Use TypeScript's private in its place";
        throw new KindlingError(`The driver cannot reach ${field.name} in ${this.name}: ${why}.`, { cause });
      }
    });
  }

  private blank(fields: Fields): object {
    const { privates, base, prototype } = this;
    if (!privates) return base ? Object.setPrototypeOf(base.make(), prototype) : Object.create(prototype);
    return privates.blank ? Object.setPrototypeOf(privates.blank(base?.make()), prototype) : this.construct(fields);
  }

  /** Only a constructor can give an object private fields, and on the driver it cannot be cut short. */
  private construct(fields: Fields): object {
    let cause: unknown;
    for (const guess of this.guesses) {
      try {
        const instance: object = Reflect.construct(this.maker, guess(Object.entries(fields)));
        // The constructor must not have frozen the wrong public fields.
        const isStuck = ([name, value]: [string, unknown]): boolean => !Object.is(value, fields[name]);
        if (Object.isFrozen(instance) && Object.entries(instance).some(isStuck)) continue;
        if (guess !== this.guesses[0]) this.guesses = [guess, ...GUESSES.filter((other) => other !== guess)];
        return instance;
      } catch (error) {
        cause = error;
      }
    }
    throw new KindlingError(
      `An instance of ${this.name} cannot be rebuilt. It has #private fields, so its constructor has to run, and it threw, with no arguments and with the fields' values. Give its parameters defaults, or use TypeScript's private.`,
      { cause },
    );
  }
}
