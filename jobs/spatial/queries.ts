// The queries of the command line: a name, and then its words.
import { parseDecimal, UsageError } from 'kindling';

export const QUERY_FORMS = {
  rangequery: 'POINTS x1,y1,x2,y2',
  rangejoinquery: 'POINTS RECTANGLES',
  distancequery: 'POINTS x,y D',
  distancejoinquery: 'POINTS POINTS D',
};

type Kind = keyof typeof QUERY_FORMS;

export interface Query {
  /** As it was typed. */
  name: string;
  kind: Kind;
  points: string;
  /** One point or rectangle, or in a join the path of a file of them. */
  other: string;
  distance: number;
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

    const [points, other, typed = '0'] = given;
    const distance = parseDecimal(typed);
    if (!(distance >= 0))
      throw new UsageError(`${name}: the distance must be a finite number, 0 or more, but is '${typed}'.`);
    queries.push({ name, kind, points, other, distance });
  }
  return queries;
}

export function inputsOf({ kind, points, other }: Query): string[] {
  return kind.includes('join') ? [points, other] : [points];
}
