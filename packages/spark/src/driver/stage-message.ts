import { serialize } from 'node:v8';
import type { StageInfo, StageOrder } from '@kindling/core';
import { inputsOf } from '../assignment.ts';
import type { Field } from '../messages.ts';
import type { Shipment } from '../ship/shipper.ts';

export function stepsOf({ operators, endedBy }: StageInfo): string {
  return [...new Set([...operators.map(({ name }) => name), endedBy])].join(', ');
}

/** Read by `StageOrder` in the bridge. The title is the name of the job and of its stage in Spark's UI. */
export function stageMessage({ info, tasks }: StageOrder, { shipped, folders }: Shipment): Field[] {
  const title = info.phase === undefined ? stepsOf(info) : `${info.phase}: ${stepsOf(info)}`;
  return [
    ...['stage', info.id, title, info.end, info.writes?.store ?? '', info.writes?.partitions ?? ''],
    ...[serialize(shipped), folders.join(), shipped.broadcasts.flatMap(({ pieces }) => pieces).join()],
    ...tasks.flatMap((task) => [
      task.partition,
      inputsOf(task)
        .flatMap(({ store, partition }) => [store, partition])
        .join(),
      serialize(task),
    ]),
  ];
}
