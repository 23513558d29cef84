// Points and rectangles as people type them.
import { BadLine, parseDecimal } from 'kindling';

/** How many numbers make each kind of figure. */
export const POINT = 2;
export const RECTANGLE = 4;
export type Figure = typeof POINT | typeof RECTANGLE;

export const FIGURE_FORMS = { [POINT]: 'a point x,y', [RECTANGLE]: 'a rectangle x1,y1,x2,y2' };

const unquoted = (text: string): string => text.trim().replace(/^"([^"]*)"$/, '$1');

/** The fields of a line. Commas part them, or else spaces; beside semicolons, a comma is a decimal point. */
export function fieldsOf(line: string): string[] {
  const text = unquoted(line).trim();
  const commaSeparated = text.includes(';') ? text.replaceAll(',', '.').replaceAll(';', ',') : text;
  const fields = commaSeparated
    .split(commaSeparated.includes(',') ? ',' : /\s+/)
    .map((field) => unquoted(field).trim());
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

/** Whether a line at the top of a file is a title or names the columns, as opposed to a record that went wrong. */
export function isFigureHeader(line: string): boolean {
  const looksLikeData = (field: string): boolean => /^[-+\u2212]?(?:\.?\d|(?:nan|null|inf|infinity)$)/i.test(field);
  const fields = fieldsOf(line);
  if (!/[\p{L}#]/u.test(line) || looksLikeData(fields[0])) return false;
  // A title may hold a year, but then it has several words, or none of the marks that part a record's fields.
  return !fields.some(looksLikeData) || /\p{L} +\p{L}/u.test(line) || !/[,;\t]/.test(line);
}

/** Puts a rectangle's least corner first. Either pair of opposite corners may have been given, in either order. */
export function orderCorners(corners: Float64Array): void {
  for (let axis = 0; axis < 2; axis++) {
    const first = corners[axis];
    if (first <= corners[axis + 2]) continue;
    corners[axis] = corners[axis + 2];
    corners[axis + 2] = first;
  }
}

/** The numbers of a figure: the kind that is expected, or else either. It throws `BadLine` with what is wrong. */
export function parseFigure(fields: string[], expected?: Figure): Float64Array {
  const allowed: Figure[] = expected ? [expected] : [POINT, RECTANGLE];
  const refuse = (cause: string): never => {
    throw new BadLine(`expected ${allowed.map((figure) => FIGURE_FORMS[figure]).join(' or ')}, but ${cause}`);
  };
  const { length } = fields;
  if (!allowed.includes(length as Figure)) refuse(length === 1 ? 'there is 1 field' : `there are ${length} fields`);
  const numbers = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    numbers[i] = parseDecimal(fields[i]);
    if (Number.isNaN(numbers[i])) refuse(`field ${i + 1} is not a finite number`);
  }
  if (length === RECTANGLE) orderCorners(numbers);
  return numbers;
}
