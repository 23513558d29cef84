// Points and rectangles as people type them.
import { BadLine, parseDecimal } from 'kindling';
import { fieldsOfWkt, isWkt } from './wkt.ts';

/** How many numbers make each kind of figure. */
export const POINT = 2;
export const RECTANGLE = 4;
export type Figure = typeof POINT | typeof RECTANGLE;

export const FIGURE_FORMS = { [POINT]: 'a point x,y', [RECTANGLE]: 'a rectangle x1,y1,x2,y2' };

const unquoted = (text: string): string => text.trim().replace(/^"([^"]*)"$/, '$1');

/** The fields of a line. Commas part them, or else spaces; beside semicolons, a comma is a decimal point. It may be WKT. */
export function fieldsOf(line: string): string[] {
  const text = unquoted(line).trim();
  if (isWkt(text)) return fieldsOfWkt(text) ?? [text];
  const commaSeparated = text.includes(';') ? text.replaceAll(',', '.').replaceAll(';', ',') : text;
  const fields = commaSeparated
    .split(commaSeparated.includes(',') ? ',' : /\s+/)
    .map((field) => unquoted(field).trim());
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

/** Whether a line at the top of a file is a title or names the columns, as opposed to a record that went wrong. */
export function isFigureHeader(line: string): boolean {
  const looksLikeData = (field: string): boolean => /^[-+\u2212]?(?:\.?\d|(?:nan?|null|inf|infinity)$)/i.test(field);
  const fields = fieldsOf(line);
  if (!/[\p{L}#]/u.test(line) || looksLikeData(fields[0]) || /^[A-Z]+ ?\(+-?[\d.]+ /.test(fields[0])) return false;
  // A title may hold a year, but then it has several words, or none of the marks that part a record's fields.
  return !fields.some(looksLikeData) || /\p{L} +\p{L}/u.test(line) || !/[,;\t]/.test(line);
}

/** Puts a rectangle's least corner first. Either pair of opposite corners may have been given, in either order. */
export function orderCorners(corners: Float64Array, at = 0): void {
  for (let axis = at; axis < at + 2; axis++) {
    const first = corners[axis];
    if (first <= corners[axis + 2]) continue;
    corners[axis] = corners[axis + 2];
    corners[axis + 2] = first;
  }
}

/**
 * The numbers of a figure: the kind that is expected, or else either. It throws `BadLine` with what is wrong. `order` has
 * the field of each number, if they do not stand as x, y.
 */
export function parseFigure(fields: string[], expected?: Figure, order?: readonly number[]): Float64Array {
  const allowed: Figure[] = expected ? [expected] : [POINT, RECTANGLE];
  const refuse = (cause: string): never => {
    throw new BadLine(`expected ${allowed.map((figure) => FIGURE_FORMS[figure]).join(' or ')}, but ${cause}`);
  };
  const { length } = fields;
  if (length === 1 && isWkt(fields[0])) refuse('this WKT is neither a point nor an upright rectangle');
  if (!allowed.includes(length as Figure)) refuse(length === 1 ? 'there is 1 field' : `there are ${length} fields`);
  const numbers = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const field = order?.[i] ?? i;
    numbers[i] = parseDecimal(fields[field]);
    if (Number.isNaN(numbers[i])) refuse(`field ${field + 1} is not a finite number`);
  }
  if (length === RECTANGLE) orderCorners(numbers);
  return numbers;
}
