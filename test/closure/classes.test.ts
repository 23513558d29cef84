import test from 'ava';
import { EventEmitter } from 'node:events';
import { pack } from '@kindling/closure';
import { roundTrip } from './round-trip.ts';

test('inheritance, statics, accessors and instances', async (t) => {
  const unit = 'cm';
  class Shape {
    static sides = 0;
    static describe() {
      return `${this.name} has ${this.sides}`;
    }
    label() {
      return unit;
    }
  }
  class Square extends Shape {
    static sides = 4;
    static UNIT = new Square(1);
    constructor(public side) {
      super();
    }
    get area() {
      return this.side ** 2;
    }
    label() {
      return `${this.area} ${super.label()}`;
    }
  }
  const square = new Square(3);
  const copy = await roundTrip(() => [
    square.label(),
    new Square(2).label(),
    Square.describe(),
    Square.UNIT instanceof Shape,
  ]);
  t.deepEqual(copy(), ['9 cm', '4 cm', 'Square has 4', true]);
});

test('the code that defines a class is not run again', async (t) => {
  let runs = 0;
  const key = 'computed';
  const mixin = (Base) => (runs++, class extends Base {});
  class Once extends mixin(Object) {
    static id = ++runs;
    static {
      runs++;
    }
    [key]() {
      return 'found';
    }
  }
  Once.id = 40;
  const Copy = await roundTrip(Once);
  t.deepEqual([Copy.id, new Copy().computed(), runs], [40, 'found', 3]);
});

test('private fields keep their values, and no constructor runs', async (t) => {
  class Account {
    static #bank = 'none';
    #balance;
    constructor({ opening }) {
      this.#balance = opening;
    }
    static rename(bank) {
      Account.#bank = bank;
    }
    #format() {
      return `${this.#balance} at ${Account.#bank}`;
    }
    show() {
      return this.#format();
    }
  }
  class Savings extends Account {
    #balance = { self: this };
    owner = 'nobody';
    constructor(options) {
      super(options);
      this.owner = options.owner;
    }
    isWhole() {
      return this.#balance.self === this;
    }
  }
  Account.rename('Acme');
  const savings = new Savings({ opening: -5n, owner: 'me' });
  const copy = await roundTrip({ savings, Savings, show: savings.show.bind(savings) });
  t.deepEqual([copy.savings.show(), copy.savings.owner, copy.savings.isWhole()], ['-5 at Acme', 'me', true]);
  t.is(copy.show(), '-5 at Acme');
  t.is(new copy.Savings({ opening: 1 }).show(), '1 at Acme');
});

test('a class with private fields may hold instances of itself', async (t) => {
  const names = ['red'];
  class Colour {
    static RED = new Colour(0);
    #names = names;
    #index;
    constructor(index) {
      this.#index = index;
    }
    toString() {
      return this.#names[this.#index];
    }
  }
  t.is(String((await roundTrip(Colour)).RED), 'red');
  t.is(String(await roundTrip(Colour.RED)), 'red');
  t.is((await roundTrip(() => [String(Colour.RED), names].join()))(), 'red,red');
});

test('a field initialiser may call a helper while an instance is restored', async (t) => {
  const size = 2;
  const empty = () => new Array(size).fill(0);
  class Buckets {
    #counts = empty();
    add(index) {
      return ++this.#counts[index];
    }
  }
  const buckets = new Buckets();
  buckets.add(1);
  t.deepEqual((await roundTrip(() => [empty(), buckets.add(1)]))(), [[0, 0], 2]);
});

test('private fields that cannot be restored are refused by name', async (t) => {
  class Late extends Object {
    #secret;
    constructor({ secret }) {
      super();
      this.#secret = secret;
    }
    reveal() {
      return this.#secret;
    }
  }
  const late = new Late({ secret: 1 });
  await t.throwsAsync(
    pack(() => late),
    { message: /`late`, which is an instance of Late, .*#secret/ },
  );
});

test('subclasses of built-in classes', async (t) => {
  class Doubling extends Map {
    set(key, value) {
      return super.set(key, value * 2);
    }
  }
  class Stack extends Array {
    top() {
      return this.at(-1);
    }
  }
  class Bell extends EventEmitter {}
  const heard = [];
  const bell = new Bell().on('ring', (n) => heard.push(n));
  const copy = await roundTrip({ map: new Doubling().set('a', 1), stack: Stack.of(1, 2) as Stack, bell, heard });
  copy.bell.emit('ring', 1);
  t.deepEqual([copy.map.get('a'), copy.map.set('b', 2).get('b'), copy.stack.top(), copy.heard], [2, 4, 2, [1]]);
});

test('constructor functions, and methods added or replaced later', async (t) => {
  function Animal(name) {
    this.name = name;
  }
  Animal.prototype.speak = function () {
    return this.name;
  };
  function Dog(name) {
    Animal.call(this, name);
  }
  Dog.prototype = Object.create(Animal.prototype);
  Dog.prototype.constructor = Dog;
  class Patched {
    value() {
      return 1;
    }
  }
  const original = Patched.prototype.value;
  Patched.prototype.value = () => original() + 1;
  const dog = new Dog('Rex');
  const copy = await roundTrip(() => [dog.speak(), new Dog('Fido').speak(), dog instanceof Dog, new Patched().value()]);
  t.deepEqual(copy(), ['Rex', 'Fido', true, 2]);
});
