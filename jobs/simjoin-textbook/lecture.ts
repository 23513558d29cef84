// Describes a run for the slides. It calls the functions of rid-pairs.ts, so the lecture follows any change to them.
import type { Context, RDD, Slide } from 'kindling';
import { type IdPair, joinLecture, type LineRecord } from 'kindling/joins';
import { candidatesIn, cellsOf, cellWidth, countsHere, distance, jaccard, prefixOf, project } from '../rid-pairs.ts';

interface Made {
  records: RDD<LineRecord>;
  counts: [term: string, count: number][];
  pairs: RDD<IdPair>;
}

export async function lecture(
  sc: Context,
  { d, s }: { d: number; s: number },
  { records, counts, pairs }: Made,
): Promise<Slide[]> {
  const rankOf = sc.broadcast(new Map(counts.map(([term], rank) => [term, rank])));
  return joinLecture({
    records: records.map((record) => ({ ...project(record, rankOf.value), key: record.id })),
    pairs,
    sides: [await records.count()],
    s,
    places: { d, cellWidth: cellWidth(d) },
    termCount: counts.length,
    termAt: (rank) => counts[rank],
    prefixLength: (record) => prefixOf(record, s).length,
    groups: {
      name: 'cell',
      rule: 'A record goes to its own cell and to any cell within d to its right or above it, so that two near records are always together in one group.',
      of: (record) => cellsOf(record, d),
    },
    fateOf(a, b) {
      const [apart, similarity] = [distance(a, b), jaccard(a, b)];
      const cells = cellsOf(a, d).filter((cell) => cellsOf(b, d).includes(cell));
      const meet = cells.some((cell) => [...candidatesIn(cell, [a, b], s)].some((one) => countsHere(one, d)));
      const tested = apart > d ? 'distance' : similarity >= s ? 'pair' : 'similarity';
      return { fate: meet ? tested : cells.length > 0 ? 'prefix' : 'grid', distance: apart, similarity };
    },
  });
}
