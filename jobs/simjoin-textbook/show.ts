// How `kindling explain` and the report print the records of each step. None of this affects the result.
import { spellNumber } from 'kindling/joins';
import type { Group, Pair, Projection } from './records.ts';

export function showPrefix({ id, x, y, terms, prefix }: Projection): string[] {
  const rest = terms.slice(terms[0] === prefix[0] ? prefix.length : 0);
  return [`#${id} (${x},${y}) [${prefix.join(' ')}] ${rest.join(' ')}`.trimEnd()];
}

export function showRouted([name, { id }]: [string, Projection]): string[] {
  return [`${name} ← #${id}`];
}

export function showGroup([name, group]: Group): string[] {
  return [`${name}: ${group.map(({ id }) => `#${id}`).join(' ')}`];
}

export function showPair({ a, b, distance, similarity }: Pair): string[] {
  return [`#${a} #${b} d=${spellNumber(distance)} s=${spellNumber(similarity)}`];
}

export function showJoined({ first, second }: { first: string; second: string }): string[] {
  return [`${first} ~ ${second}`];
}
