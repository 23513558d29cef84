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

/** The worker's half of tracing. It puts a tap on each slice of one task. */
export class TappingTracer implements TaskTracer {
  private readonly taps = new Map<Batches<unknown>, Tap>();
  private readonly slices: { operator: number; partition: number; tap: StepTap }[] = [];
  private readonly beforeCombiner = new Map<Tap, KeySample>();
  private readonly settings: TapSettings;
  private route?: WatchedRoute;

  constructor(
    private readonly order: TraceOrder,
    private readonly task: number,
  ) {
    let records = 0;
    const { stage, tasks, follow } = order;
    this.settings = { limits: limitsFor(tasks, task), follow, nextId: () => `${stage}.${task}.${records++}` };
  }

  /** All that has been seen so far. */
  get trace(): TaskTrace {
    const slices = this.slices.map(({ operator, partition, tap }) => ({ operator, partition, ...tap.trace }));
    return { slices, handover: this.route?.handover };
  }

  watchRead({ store, partition }: StorePartition, batches: Batches<unknown>): Batches<unknown> {
    const { parcels, complete } = this.order.arrivals.find((arrival) => arrival.store === store)!;
    const expected = parcels.filter((parcel) => parcel.partition === partition);
    return this.attach(new ArrivalTap(expected, complete), batches);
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
    return this.attach(tap, await compute(linking.step ?? step));
  }

  watchRoute(output: StageOutput, batches: Batches<unknown>): Route | undefined {
    if (output.end === 'result') return undefined;
    const tap = this.taps.get(batches)!;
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
