import type {
  Batches,
  Route,
  StageOutput,
  StagePlan,
  Step,
  StorePartition,
  TaskTrace,
  TaskTracer,
} from '@kindling/core';
import { KeySample } from './key-sample.ts';
import { limitsFor } from './limits.ts';
import { linkingFor } from './links.ts';
import { StepTap, type TapSettings } from './step-tap.ts';
import { ArrivalTap, type Tap } from './tap.ts';
import type { TraceOrder } from './tracer.ts';
import { WatchedRoute } from './watched-route.ts';

/** The same step, which tells the tap of the record on which it throws. */
function notingFailures(step: Step, tap: StepTap): Step {
  return {
    compute(inputs, task, data) {
      const failure: typeof task.failure = (cause, ...record) => {
        const error = task.failure(cause, ...record);
        // An earlier step's error comes back as it is.
        if (record.length > 0 && error !== cause) tap.noteFailure(record[0]);
        return error;
      };
      return step.compute(inputs, { ...task, failure }, data);
    },
  };
}

/** The worker's half of tracing. It puts a tap on each slice of one task. */
export class TappingTracer implements TaskTracer {
  private readonly taps = new Map<Batches<unknown>, Tap>();
  private readonly slices: { operator: number; partition: number; tap: StepTap }[] = [];
  private readonly beforeCombiner = new Map<Tap, KeySample>();
  private readonly settings: TapSettings;
  private route?: WatchedRoute;
  /** The tap on the task's output. */
  private last?: Tap;

  constructor(
    private readonly order: TraceOrder,
    private readonly task: number,
  ) {
    let records = 0;
    const { stage, tasks, follow } = order;
    const nextId = (): string => `${stage}.${task}.${records++}`;
    this.settings = { limits: limitsFor(tasks, task), follow, shownRows: new WeakMap(), nextId };
  }

  /** All that has been seen so far. */
  get trace(): TaskTrace {
    const slices = this.slices.map(({ operator, partition, tap }) => ({ operator, partition, ...tap.trace }));
    const { route, last } = this;
    const rowsWritten = last?.amount.unit === 'row' ? (route?.rows ?? [last.amount.count]) : undefined;
    return { slices, handover: route?.handover, rowsWritten };
  }

  watchRead({ store, partition }: StorePartition, batches: Batches<unknown>): Batches<unknown> {
    const arrivals = this.order.arrivals.find((one) => one.store === store)!;
    return this.attach(new ArrivalTap(arrivals, partition, this.settings.shownRows), batches);
  }

  async watchStep(
    { operator, step, show }: StagePlan['steps'][number],
    partition: number,
    inputs: Batches<unknown>[],
    compute: (step: Step) => Promise<Batches<unknown>>,
  ): Promise<Batches<unknown>> {
    const inputTaps = inputs.map((input) => this.taps.get(input)!);
    const linking = linkingFor(step, inputTaps);
    const tap = new StepTap(inputTaps, linking, show, this.settings);
    if (linking.kind === 'combiner') this.beforeCombiner.set(tap, this.sampleKeys(inputTaps[0]));
    this.slices.push({ operator, partition, tap });
    return this.attach(tap, await compute(notingFailures(linking.step ?? step, tap)));
  }

  watchRoute(output: StageOutput, batches: Batches<unknown>): Route | undefined {
    const tap = (this.last = this.taps.get(batches)!);
    if (output.end === 'result') return undefined;
    const [route, partitions] = output.end === 'shuffle' ? [output.route, output.partitions] : [undefined, 1];
    return (this.route = new WatchedRoute(route, partitions, tap, this.task, this.beforeCombiner.get(tap)));
  }

  private attach(tap: Tap, batches: Batches<unknown>): Batches<unknown> {
    const watched = tap.watch(batches);
    this.taps.set(watched, tap);
    return watched;
  }

  private sampleKeys(tap: Tap): KeySample {
    const keys = new KeySample(this.task);
    tap.onBatch = (batch) => {
      for (let i = 0; i < batch.length; i++) keys.offer(batch[i]);
    };
    return keys;
  }
}
