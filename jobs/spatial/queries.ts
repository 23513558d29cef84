// The queries of the command line: a name, and then its words.
import { BadLine, parseDecimal, UsageError } from 'kindling';
import { fieldsOf, type Figure, parseFigure, POINT, RECTANGLE } from 'kindling/joins';

export const QUERY_FORMS = {
  rangequery: 'POINTS x1,y1,x2,y2',
  rangejoinquery: 'POINTS RECTANGLES',
  distancequery: 'POINTS x,y D',
  distancejoinquery: 'POINTS POINTS D',
};

type Kind = keyof typeof QUERY_FORMS;

/** Every query looks for points in shapes: rectangles, or discs whose radius is D. */
export interface Query {
  /** As it was typed. */
  name: string;
  points: string;
  /** One figure, or a file of them. */
  shapes: Float64Array | { path: string; figure: Figure };
  radius: number;
}

const isKind = (word: string): word is Kind => Object.hasOwn(QUERY_FORMS, word);

export function parseQueries(words: string[]): Query[] {
  const queries: Query[] = [];
  for (const rest = [...words]; rest.length > 0;) {
    const name = rest.shift()!;
    const kind = name.toLowerCase();
    if (!isKind(kind)) {
      throw new UsageError(`'${name}' is not a query. The queries are ${Object.keys(QUERY_FORMS).join(', ')}.`);
    }
    const wanted = QUERY_FORMS[kind].split(' ').length;
    const given = rest.splice(0, wanted);
    if (given.length < wanted) throw new UsageError(`${name} takes ${QUERY_FORMS[kind]}, but some are missing.`);

    const [points, shapes, distance] = given;
    const figure = kind.startsWith('range') ? RECTANGLE : POINT;
    queries.push({
      name,
      points,
      shapes: kind.includes('join') ? { path: shapes, figure } : typedFigure(name, shapes, figure),
      radius: figure === POINT ? typedDistance(name, distance) : 0,
    });
  }
  return queries;
}

/** A figure that is part of a query. `place` says where, for the message. */
export function typedFigure(place: string, text: string, expected?: Figure): Float64Array {
  try {
    return parseFigure(fieldsOf(text), expected);
  } catch (error) {
    throw error instanceof BadLine ? new UsageError(`${place}: ${error.message}: '${text}'.`) : error;
  }
}

export function typedDistance(place: string, text: string): number {
  const distance = parseDecimal(text);
  if (distance >= 0) return distance;
  throw new UsageError(`${place}: the distance must be a finite number, 0 or more, but is '${text}'.`);
}

export function inputsOf({ points, shapes }: Query): string[] {
  return 'path' in shapes ? [points, shapes.path] : [points];
}
