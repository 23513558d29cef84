// Most objects of a job have the same few lists of fields. Such a list is a shape. A frame names each shape once,
// and an object is then just the shape's number and its values.
import { generateShapeCode, plainShapeCode, type ShapeCode } from './shape-code.ts';

/** Objects with more fields or more shapes than this are used as dictionaries, and are written with their names. */
const MAX_FIELDS = 200;
const MAX_SHAPES = 128;
/** Generating code costs about as much as reading or writing this many objects without it. */
const USES_BEFORE_GENERATING = 200;
const KEPT_SHAPES = 4096;

/** A shape as a frame names it: the id of its class, or null for a plain object, and its fields in order. */
type Description = [classId: number | string | null, ...names: string[]];

export function isSameList(a: string[], b: string[]): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export class Shape {
  private current: ShapeCode;
  private uses = 0;

  constructor(
    readonly classId: Description[0],
    readonly names: string[],
  ) {
    this.current = plainShapeCode(this);
  }

  get code(): ShapeCode {
    if (this.uses < USES_BEFORE_GENERATING && ++this.uses === USES_BEFORE_GENERATING) {
      this.current = generateShapeCode(this) ?? this.current;
    }
    return this.current;
  }

  is(classId: Description[0], names: string[]): boolean {
    return this.classId === classId && isSameList(this.names, names);
  }
}

/** The shapes that this thread has met, so that later frames and tasks find their code ready. */
const known = new Map<string, Shape>();

function shapeFor(description: Description): Shape {
  const key = JSON.stringify(description);
  if (!known.has(key)) {
    if (known.size === KEPT_SHAPES) known.clear();
    const [classId, ...names] = description;
    // As keys of an object the names are interned, so that comparing two is comparing pointers.
    known.set(key, new Shape(classId, Object.keys(Object.fromEntries(names.map((name) => [name, 0])))));
  }
  return known.get(key)!;
}

/** Numbers the shapes of some encoded records. It only grows, so what was written with it stays readable. */
export class ShapeTable {
  readonly shapes: Shape[] = [];
  private readonly byFirstName = new Map<string | undefined, number[]>();
  private last = 0;
  private described = { count: 0, bytes: Buffer.alloc(0) };

  constructor(private readonly capacity = MAX_SHAPES) {}

  static parse(json: string): ShapeTable {
    const table = new ShapeTable();
    if (json !== '') for (const description of JSON.parse(json) as Description[]) table.add(shapeFor(description));
    return table;
  }

  /** The table in JSON, or no bytes if it is empty. */
  get bytes(): Buffer {
    const { shapes } = this;
    if (this.described.count < shapes.length) {
      const json = JSON.stringify(shapes.map(({ classId, names }) => [classId, ...names]));
      this.described = { count: shapes.length, bytes: Buffer.from(json) };
    }
    return this.described.bytes;
  }

  /** The shape's number, which is the next one if it is new. It is -1 if the table takes no such shape. */
  numberOf(classId: Description[0], names: string[]): number {
    const { shapes } = this;
    if (this.last < shapes.length && shapes[this.last].is(classId, names)) return this.last;
    for (const number of this.byFirstName.get(names[0]) ?? []) {
      if (shapes[number].is(classId, names)) return (this.last = number);
    }
    if (shapes.length >= this.capacity || names.length > MAX_FIELDS) return -1;
    return (this.last = this.add(shapeFor([classId, ...names])));
  }

  /** Takes over the other's numbers, unless they clash with its own. Words written with that table then suit this one. */
  adopt({ shapes }: ShapeTable): boolean {
    if (shapes.some((shape, number) => number < this.shapes.length && this.shapes[number] !== shape)) return false;
    for (const shape of shapes.slice(this.shapes.length)) this.add(shape);
    return true;
  }

  private add(shape: Shape): number {
    const number = this.shapes.push(shape) - 1;
    this.byFirstName.set(shape.names[0], [...(this.byFirstName.get(shape.names[0]) ?? []), number]);
    return number;
  }
}
