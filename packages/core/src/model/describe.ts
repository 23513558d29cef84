import type { Lineage } from './lineage.ts';
import { describeOperator } from './task-error.ts';

/** A lineage as text, last operator first. `+-` marks a shuffle, and so the end of an earlier stage. */
export function describeLineage(last: Lineage): string {
  const lines: string[] = [];
  const seen = new Set<Lineage>();
  const waiting = [{ node: last, depth: 0, shuffled: false }];
  for (let next; (next = waiting.pop());) {
    const { node, depth, shuffled } = next;
    const { info, layout } = node;
    const notes = [info.part, info.label && `"${info.label}"`, node.cache && 'cached', seen.has(node) && 'as above'];
    const lead = '   '.repeat(depth - Number(shuffled)) + (shuffled ? '+- ' : '');
    lines.push([`${lead}(${layout.partitions}) ${describeOperator(info)}`, ...notes.filter(Boolean)].join(', '));
    if (seen.has(node)) continue;
    seen.add(node);
    for (const { kind, parent } of layout.dependencies.toReversed()) {
      waiting.push({ node: parent, depth: depth + Number(kind === 'shuffle'), shuffled: kind === 'shuffle' });
    }
  }
  return lines.join('\n');
}
