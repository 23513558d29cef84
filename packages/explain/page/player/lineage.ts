import type { Run } from '../../src/model/run.ts';

/** Which traced record came from which. */
export class Lineage {
  private readonly parents = new Map<string, string[]>();
  private readonly children = new Map<string, string[]>();

  constructor({ entries }: Run) {
    const steps = entries.flatMap((entry) => (entry.type === 'stage' ? entry.steps : []));
    for (const { id, from } of steps.flatMap(({ lanes }) => lanes.flatMap(({ records }) => records))) {
      this.parents.set(id, from);
      for (const parent of from) this.children.set(parent, [...(this.children.get(parent) ?? []), id]);
    }
  }

  /** The record, all that it came from, and all that came from it. */
  around(id: string): Set<string> {
    return new Set([...reachable(id, this.parents), ...reachable(id, this.children)]);
  }
}

function reachable(start: string, links: Map<string, string[]>): Set<string> {
  const found = new Set([start]);
  for (const id of found) for (const next of links.get(id) ?? []) found.add(next);
  return found;
}
