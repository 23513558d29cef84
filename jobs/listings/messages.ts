import { distance as editDistance } from 'fastest-levenshtein';
import { InputError, type RDD } from 'kindling';

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

/** The error for a name that is not among `names`. It offers the nearest: those that hold it, then by edit distance. */
export async function unknownName(kind: string, name: string, names: RDD<string>): Promise<InputError> {
  const typed = name.toLowerCase();
  const nearest = await names.distinct().takeOrdered(5, (other) => {
    const folded = other.toLowerCase();
    return [!folded.includes(typed), editDistance(typed, folded), other];
  });
  const offer = nearest.length > 0 ? `The nearest are: ${nearest.join(', ')}.` : 'The table has none.';
  return new InputError(`There is no ${kind} '${name}'. ${offer}`);
}
