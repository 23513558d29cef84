// What a worker does with a task, on any back end: open the steps, pull the batches through, write the frames.
import { SpillFile } from '@kindling/io';
import { concatAll } from 'ix/iterable/operators/concatall';
import { map } from 'ix/iterable/operators/map';
import type {
  Slice,
  StageCode,
  StorePartition,
  TaskCounts,
  TaskHost,
  TaskOrder,
  TaskOutcome,
  TaskSuccess,
} from '../model/backend.ts';
import { resultTooLarge } from '../model/result-limit.ts';
import type { StagePlan } from '../model/stage-plan.ts';
import type { TaskAccumulator } from '../shared/accumulator.ts';
import type { TaskTracer } from '../model/tracing.ts';
import { Block } from '../values/block.ts';
import { copyPieces, decodeFrame, frameOf, Frames, lengthOf } from '../values/frames.ts';
import { sizeOfAll } from '../values/size.ts';
import type { Batches } from '../values/batches.ts';
import { blame } from '../model/failure.ts';
import { FrameWriter } from '../spill/frame-writer.ts';
import { RecordBuffer } from '../spill/record-buffer.ts';
import type { Step, StepTask } from '../model/step.ts';
import { classesInPackedBytes, classesInRecords } from '../values/instances.ts';
import { profiled } from './profile.ts';
import { TaskProgress } from './progress.ts';
import { receivePlan } from './receive-plan.ts';
import { Skimmer } from './skimmer.ts';

export async function runTask(code: StageCode, order: TaskOrder, host: TaskHost): Promise<TaskOutcome> {
  const task = new RunningTask(code, order, host);
  try {
    return await profiled(code, () => task.run());
  } catch (error) {
    return { failure: { ...blame(error, undefined, order.partition).report, trace: task.tracer?.trace } };
  } finally {
    task.removeSpillFiles();
  }
}

function* blaming<T>(task: StepTask, batches: Batches<T>): Batches<T> {
  try {
    yield* batches;
  } catch (error) {
    throw task.failure(error);
  }
}

async function computeBlaming(
  step: Step,
  inputs: Batches<unknown>[],
  task: StepTask,
  data: unknown,
): Promise<Batches<unknown>> {
  try {
    return blaming(task, await step.compute(inputs as Batches<never>[], task, data as never));
  } catch (error) {
    throw task.failure(error);
  }
}

/** Each step calls the one before it, so the stack holds only so many. A longer chain is run a stretch at a time. */
const MAX_FUSED_STEPS = 400;

function computeWhole(batches: Batches<unknown>, task: StepTask): Batches<unknown> {
  const buffer = new RecordBuffer<unknown>(task);
  // A block's memory may be used again for the next one.
  for (const batch of batches) buffer.add(batch[0] instanceof Block ? decodeFrame(frameOf(batch)) : batch);
  return buffer;
}

class RunningTask {
  /** Set while a view is watching. */
  tracer?: TaskTracer;
  private readonly accumulators = new Map<number, TaskAccumulator<unknown>>();
  private readonly notices = new Set<string>();
  private readonly spillFiles: SpillFile[] = [];
  private readonly result: Uint8Array[] = [];
  private resultBytes = 0;
  private readonly skimmer = new Skimmer();
  private readonly progress: TaskProgress;

  constructor(
    private readonly code: StageCode,
    private readonly order: TaskOrder,
    private readonly host: TaskHost,
  ) {
    this.progress = new TaskProgress(code, order, host);
  }

  async run(): Promise<TaskSuccess> {
    const plan = await receivePlan(this.code, this.order, this.host, this.accumulators);
    this.tracer = plan.Tracer && new plan.Tracer(this.code.trace as never, this.order.partition);
    const batches = await this.open(plan);
    const written = this.write(plan, batches);
    const used = [...this.accumulators].filter(([, accumulator]) => accumulator.used);
    const spilled = this.spillFiles.filter((file) => file.size > 0);
    return {
      result: this.result,
      resultBytes: this.resultBytes,
      updates: frameOf(used.map(([id, { amount }]) => [id, amount])),
      classes: classesInRecords(),
      packedClasses: classesInPackedBytes(),
      notices: [...this.notices],
      metrics: { written, spills: spilled.length, spilledBytes: spilled.reduce((sum, file) => sum + file.size, 0) },
      trace: this.tracer?.trace,
    };
  }

  removeSpillFiles(): void {
    for (const file of this.spillFiles) file.remove();
  }

  /** Connects the steps, from the first to the last. */
  private async open(plan: StagePlan): Promise<Batches<unknown>> {
    // The inputs of a slice are the last ones opened that nothing reads yet.
    const opened: { batches: Batches<unknown>; fused: number }[] = [];
    for (const slice of this.order.slices) {
      if ('store' in slice) {
        const batches = this.read(slice);
        opened.push({ batches: this.tracer?.watchRead(slice, batches) ?? batches, fused: 0 });
        continue;
      }
      const parents = opened.splice(opened.length - slice.inputs.length);
      const inputs = parents.map(({ batches }) => batches);
      const fused = (1 + parents.reduce((most, { fused }) => Math.max(most, fused), 0)) % MAX_FUSED_STEPS;
      const planned = plan.steps[slice.step];
      const task = this.taskFor(planned.operator, slice.partition, slice);
      const compute = async (step: Step): Promise<Batches<unknown>> => {
        const batches = this.progress.watch(slice, await computeBlaming(step, inputs, task, slice.data));
        return fused === 0 ? computeWhole(batches, task) : batches;
      };
      const batches = await (this.tracer?.watchStep(planned, slice.partition, inputs, compute) ??
        compute(planned.step));
      opened.push({ batches, fused });
    }
    return opened[0].batches;
  }

  /** A step takes either the frames or their batches, and the task's progress follows whichever it takes. */
  private read(slice: StorePartition): Frames<unknown> {
    const { progress } = this;
    const frames = this.skimmer.skim(progress.frames(slice));
    const oneByOne = map((frame: Uint8Array) => [frame])(frames);
    return new Frames(
      concatAll<Uint8Array>()(progress.watch(slice, oneByOne)),
      progress.watch(slice, new Frames(frames)),
    );
  }

  private write({ output }: StagePlan, batches: Batches<unknown>): TaskCounts['written'] {
    const partitions = output.end === 'shuffle' ? output.partitions : 1;
    const counts: TaskCounts['written'] = new Map();
    const task = this.taskFor(output.operator, this.order.partition);
    const writer = new FrameWriter(partitions, task, (partition, frame, records) => {
      const count = counts.get(partition) ?? { records: 0, bytes: 0 };
      count.records += records;
      count.bytes += lengthOf(frame);
      counts.set(partition, count);
      if (output.end === 'result') this.result.push(copyPieces(frame));
      else this.host.write(output.end === 'cache' ? this.order.partition : partition, frame);
    });
    const route = this.tracer?.watchRoute(output, batches) ?? (output.end === 'shuffle' ? output.route : undefined);
    for (const batch of batches) {
      if (output.end === 'result') this.countForDriver(batch, task);
      writer.add(batch as never[], route);
    }
    writer.flush();
    return counts;
  }

  private countForDriver(records: unknown[], task: StepTask): void {
    this.resultBytes += sizeOfAll(records);
    if (this.resultBytes > this.code.resultMemory) throw task.failure(resultTooLarge(this.code.resultMemory));
  }

  private taskFor(operator: number, partition: number, slice?: Slice): StepTask {
    return {
      partition,
      memory: this.code.taskMemory,
      notice: (message) => void this.notices.add(message),
      spillFile: () => this.spillFiles[this.spillFiles.push(new SpillFile(this.host.scratch)) - 1],
      progress: (fraction) => slice && this.progress.note(slice, fraction),
      skimmer: this.skimmer,
      failure: (cause, ...record) => blame(cause, operator, partition, ...record),
    };
  }
}
