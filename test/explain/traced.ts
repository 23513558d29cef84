// Runs an action with tracing on, and gives what the events told.
import { Context } from 'kindling';
import { RunTracer } from '../../dist/trace.cjs';

export function tracedContext(options = {}, tracing = {}) {
  const sc = new Context(options);
  sc.driver.startTracing(new RunTracer(tracing));
  return sc;
}

export async function watch(sc, action) {
  const events = [];
  const stop = sc.on((event) => events.push(event));
  const result = await action(sc).finally(stop);
  const operators = events.flatMap(({ stage }) => stage?.operators ?? []);
  const traces = events
    .filter(({ trace }) => trace)
    .sort((a, b) => a.stage - b.stage || a.partition - b.partition)
    .map(({ trace }) => trace);
  const slices = traces.flatMap((trace) => trace.slices);
  const byId = new Map(slices.flatMap(({ records }) => records.map((record) => [record.id, record])));
  const slicesOf = (label) =>
    slices.filter(({ operator }) => operators.find(({ id }) => id === operator).label === label);
  const recordsOf = (label) => slicesOf(label).flatMap(({ records }) => records);
  const rootsOf = (record) => (record.from.length > 0 ? record.from.flatMap((id) => rootsOf(byId.get(id))) : [record]);
  /** Each record of the named RDD, with the records that it began as. */
  const origins = (label) =>
    recordsOf(label).map(
      (record) =>
        `${record.text} < ${
          record.loose
            ? '?'
            : rootsOf(record)
                .map(({ text }) => text)
                .sort()
                .join(' ')
        }`,
    );
  return { result, events, traces, slices, slicesOf, recordsOf, rootsOf, origins };
}
