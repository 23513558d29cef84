// What travels. V8's serializer carries plain data as it is. Anything else becomes a numbered part, a recipe for
// rebuilding it, and parts name each other by number, so that cycles and shared values survive.

/** The number of a part, or plain data. */
export type Slot = number | { data: unknown };

export interface Message {
  root: Slot;
  parts: Part[];
  /** The parts that records may name: see instances/class-ids.ts. */
  ids: [id: number, part: number][];
}

export type Part =
  | Reference
  | LoadedPart
  | ObjectPart
  | FunctionPart
  | { kind: 'token'; token: Slot }
  | { kind: 'symbol'; description: string | undefined; registered: boolean }
  | { kind: 'prototype'; of: Slot; parent?: Slot; properties: Property[] }
  | { kind: 'method'; home: Slot; key: Slot; role: Role }
  | { kind: 'bound'; target: Slot; receiver: Slot; args: Slot[]; properties: Property[] }
  | { kind: 'loader'; style: 'require' | 'import'; file: string; loaded: [specifier: string, exports: Slot][] };

/** Something that the worker has a copy of already: follow `path` from a module's exports, or from `globalThis`. */
export interface Reference {
  kind: 'reference';
  origin: 'global' | 'node' | 'kindling' | 'package';
  module: string;
  path: PropertyKey[];
}

/** Something that cannot be copied: run the user's module that makes it, and follow `path` from its exports. */
export interface LoadedPart {
  kind: 'loaded';
  code: string;
  scriptName: string;
  externals: [specifier: string, module: Reference][];
  path: string[];
}

/** How an object comes to be, before it gets its prototype and properties. */
export type Shell =
  | { type: 'object' | 'error' }
  | { type: 'array'; items: Slot[] }
  | { type: 'set'; items: Slot[] }
  | { type: 'map'; entries: [Slot, Slot][] }
  | { type: 'copy'; value: object }
  | { type: 'shared'; bytes: Uint8Array }
  | { type: 'new'; maker: Slot; args: Slot[] }
  | { type: 'private'; classes: Slot[] };

export interface ObjectPart {
  kind: 'object';
  shell: Shell;
  prototype?: Slot;
  properties: Property[];
  privateFields?: PrivateField[];
}

export interface FunctionPart {
  kind: 'function';
  /** A generator function's source. It takes `early`, yields the function, and is then resumed with `late`. */
  factory: string;
  /** Stands for the file name in stack traces: see sites/script-names.ts. */
  scriptName: string;
  name: string;
  isMethod: boolean;
  /** Set for a class, or a function that is used as one. Its factory can be resumed again and again. */
  classId?: number;
  early: Slot[];
  late: Slot[];
  /** The object that a method's `super` starts from. */
  superObject?: Slot;
  parent?: Slot;
  prototype?: Slot;
  properties: Property[];
  privateFields?: PrivateField[];
}

export type Role = 'value' | 'get' | 'set';

export interface Property extends Partial<Record<Role, Slot>> {
  key: Slot;
  hidden?: true;
}

export type PrivateField = [declaringClass: Slot, name: string, value: Slot];

/**
 * Names that we write into a function's source. Each is one letter, so that it fits wherever it replaces something
 * and no column moves; and from the Canadian syllabics, so that it is not one of the user's.
 */
export const inserted = { superclass: 'ᐃ', import: 'ᐅ', importMeta: 'ᐊ', privateAccess: 'ᐁ', firstKey: 'ᐯ' } as const;
