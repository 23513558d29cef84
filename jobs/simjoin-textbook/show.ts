// How `kindling explain` and the report print the records of each step. None of this affects the result.
import { spellNumber } from 'kindling/joins';
import type { Group, Pair, Projection, Routed } from './records.ts';

export function showPrefix({ id, x, y, terms, prefix }: Projection): string[] {
  const rest = terms.slice(terms[0] === prefix[0] ? prefix.length : 0);
  return [`#${id} (${x},${y}) [${prefix.join(' ')}] ${rest.join(' ')}`.trimEnd()];
}

export function showRouted([[term, cell], { id }]: Routed): string[] {
  return [`${term} in cell ${cell} ← #${id}`];
}

export function showGroup([[term, cell], group]: Group): string[] {
  return [`${term} in cell ${cell}: ${group.map(({ id }) => `#${id}`).join(' ')}`];
}

export function showPair({ a, b, distance, similarity }: Pair): string[] {
  return [`#${a} #${b} d=${spellNumber(distance)} s=${spellNumber(similarity)}`];
}

export function showJoined({ first, second }: { first: string; second: string }): string[] {
  return [`${first} ~ ${second}`];
}
