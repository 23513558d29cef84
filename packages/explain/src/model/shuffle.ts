// Puts together what each task wrote to a shuffle.
import type { KeyCount, StageInfo, TaskMetrics, TaskTrace } from '@kindling/core';
import type { Load, Shuffle, Step, Traffic } from './run.ts';

export interface FinishedTask {
  partition: number;
  metrics?: TaskMetrics;
  trace?: TaskTrace;
}

const TABLE_SIDE = 12;
const MOST_KEYS = 8;

export function shuffleOf(
  { writes, endedFor, tasks: senders }: StageInfo,
  tasks: FinishedTask[],
  last?: Step,
): Shuffle {
  const { partitions } = writes!;
  const loads = Array.from({ length: partitions }, (): Load => ({ records: 0, bytes: 0 }));
  for (const { metrics } of tasks) loads.forEach((load, to) => add(load, metrics, to));
  const moves = tasks.flatMap(({ partition: from, trace }) =>
    (trace?.handover?.parcels ?? []).flatMap(({ partition: to, rows, key }) =>
      rows.map(({ id, text }) => ({ id, text, key, from, to })),
    ),
  );
  const listed = [...new Set([...[...loads.keys()].slice(0, TABLE_SIDE), ...moves.map(({ to }) => to)])];
  const fullest = loads.reduce((best, load, to) => (load.records > loads[best].records ? to : best), 0);
  const keysSentTo = (to: number): string[] =>
    [...new Set(tasks.flatMap(({ trace }) => trace?.handover?.firstKeys[to] ?? []))].slice(0, MOST_KEYS);
  const isKeyed = tasks.some(({ trace }) => trace?.handover?.heavyKeys);
  return {
    by: !isKeyed ? 'record' : /^sort/.test(endedFor?.part ?? endedFor?.name ?? '') ? 'range' : 'key',
    partitions,
    received: Object.fromEntries(listed.map((to) => [to, { ...loads[to], someKeys: keysSentTo(to) }])),
    fullest: { partition: fullest, ...loads[fullest] },
    traffic: trafficOf(tasks, senders, partitions),
    moves,
    complete: tasks.every(({ trace }) => trace?.handover?.complete),
    heavyKeys: heaviest(tasks.flatMap(({ trace }) => trace?.handover?.heavyKeys ?? [])),
    beforeCombiner: last?.kind === 'combiner' ? last.taken.count : undefined,
  };
}

export function add(load: Load, metrics: TaskMetrics | undefined, to: number): void {
  load.records += metrics?.records[to] ?? 0;
  load.bytes += metrics?.bytes[to] ?? 0;
}

function trafficOf(tasks: FinishedTask[], senderCount: number, receiverCount: number): Traffic {
  const [senders, receivers] = [rangesOf(senderCount), rangesOf(receiverCount)];
  const cells = senders.names.map(() => receivers.names.map(() => ({ records: 0, bytes: 0 })));
  for (const { partition, metrics } of tasks) {
    const row = cells[Math.floor(partition / senders.width)];
    for (let to = 0; to < receiverCount; to++) add(row[Math.floor(to / receivers.width)], metrics, to);
  }
  return { senders: senders.names, receivers: receivers.names, cells };
}

function rangesOf(partitions: number): { width: number; names: string[] } {
  const width = Math.max(1, Math.ceil(partitions / TABLE_SIDE));
  const names = Array.from({ length: Math.ceil(partitions / width) }, (_, range) => {
    const [first, last] = [range * width, Math.min(partitions, (range + 1) * width) - 1];
    return first === last ? `${first}` : `${first}–${last}`;
  });
  return { width, names };
}

function heaviest(ofTasks: KeyCount[]): KeyCount[] {
  // A task that sampled its keys lists only its heavy ones, so then no total is exact.
  const estimated = ofTasks.some((one) => one.estimated);
  const totals = new Map<string, KeyCount>();
  for (const { key, count, partition } of ofTasks) {
    const name = `${partition} ${key}`;
    totals.set(name, { key, partition, estimated, count: count + (totals.get(name)?.count ?? 0) });
  }
  return [...totals.values()]
    .filter(({ count }) => count > 1)
    .sort((a, b) => b.count - a.count)
    .slice(0, MOST_KEYS);
}
