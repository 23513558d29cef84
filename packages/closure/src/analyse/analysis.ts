/** A place in a function's source, or in a script. Both count from 0. */
export interface Position {
  line: number;
  column: number;
}

/** A name that a function uses and does not declare. */
export interface OuterName {
  name: string;
  at: Position;
  assignedAt?: Position;
  /** Set if every use has the form `name.member`: a use of each member. */
  members?: Record<string, Position>;
  /** The texts in uses of the form `name('text')`, which is how `require` is called. */
  calledWith?: string[];
  /** Needed to define the function, not just to call it: the computed key of a class's field. */
  early?: true;
}

/** Something that a function takes from its surroundings, and that is not a variable. */
export interface Borrowed {
  what: string;
  at: Position;
}

/** A class's `#private` members. */
export interface PrivateMembers {
  instanceFields: string[];
  staticFields: string[];
  /** Whether instances carry anything private, be it only a method. */
  marksInstances: boolean;
  /** Whether an instance can be made without running any of the constructor's own code. */
  canSkipConstructor: boolean;
}

/** A class's method with a computed key. The key's expression has been replaced by the variable `name`. */
export interface ComputedKey {
  name: string;
  isStatic: boolean;
  methodSource: string;
}

/** All that can be known of a function from its source alone. It is JSON, and is kept between runs. */
export interface Analysis {
  form: 'function' | 'method' | 'class';
  /** The source to evaluate on a worker, if it differs. Everything keeps its line and column. */
  edited?: string;
  sloppy: boolean;
  /** The place in the source that V8 reports as the function's location. */
  anchor: Position;
  outerNames: OuterName[];
  borrowed: Borrowed[];
  computedKeys?: ComputedKey[];
  privateMembers?: PrivateMembers;
}
