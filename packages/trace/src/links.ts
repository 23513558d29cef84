// Which of a step's marked inputs did each of its outputs come from? Each kind of step has its own answer.
import { isDeepStrictEqual } from 'node:util';
import {
  CartesianStep,
  CombineStep,
  ConcatStep,
  CountStep,
  FilterStep,
  FlatMapStep,
  GroupStep,
  JoinStep,
  MapAsyncStep,
  MapStep,
  NumberingStep,
  type Pair,
  PartialCombineStep,
  SaveStep,
  SortStep,
  type Step,
  type StepKind,
  TakeStep,
  ZipStep,
} from '@kindling/core';
import { MarksByKey } from './marks-by-key.ts';
import type { Mark, Tap } from './tap.ts';

/** For the batch that `output` has just seen: the parents of those records that have marked ones, by index. */
export type Link = (output: Tap) => Map<number, Mark[]>;

export interface Linking {
  kind: StepKind;
  link: Link;
  /** To be run in place of the step. It does the same, and tells the link what it needs. */
  step?: Step;
}

export function linkingFor(step: Step, inputs: Tap[]): Linking {
  const is = (...kinds: (abstract new (...args: never[]) => Step)[]): boolean =>
    kinds.some((kind) => step instanceof kind);
  if (is(ConcatStep, TakeStep)) return { kind: 'unchanged', link: inTurn(inputs) };
  if (inputs.length === 0) return { kind: 'source', link: () => new Map() };
  if (is(MapStep, MapAsyncStep, NumberingStep, ZipStep)) return { kind: 'each', link: byPosition(inputs) };
  if (is(FilterStep)) return { kind: 'unchanged', link: bySurvival(inputs[0]) };
  if (step instanceof FlatMapStep) return { kind: 'each', ...byLengths(step, inputs[0]) };
  if (is(PartialCombineStep)) return { kind: 'combiner', link: byKey(inputs) };
  if (is(CombineStep, GroupStep)) return { kind: 'keyed', link: byKey(inputs) };
  if (is(SortStep)) return { kind: 'unchanged', link: bySortedPair(inputs[0]) };
  if (is(JoinStep)) return { kind: 'keyed', link: byJoinedPairs(inputs) };
  if (is(CartesianStep)) return { kind: 'each', link: byHalves(inputs) };
  if (is(CountStep)) return { kind: 'each', link: eachRecord(inputs, () => inputs[0].marks) };
  return { kind: is(SaveStep) ? 'save' : 'whole', link: byIdentity(inputs) };
}

/** For steps whose outputs can only be told apart by looking at each. */
function eachRecord<T>(inputs: Pick<Tap, 'marks'>[], parentsOf: (record: T) => Mark[] | undefined): Link {
  return ({ batch }) => {
    const found = new Map<number, Mark[]>();
    if (inputs.every(({ marks }) => marks.length === 0)) return found;
    for (let i = 0; i < batch.length; i++) {
      const parents = parentsOf(batch[i] as T);
      if (parents?.length) found.set(i, parents);
    }
    return found;
  };
}

/** The nth output is made of the nth record of each input. */
function byPosition(inputs: Tap[]): Link {
  return ({ start, end }) => {
    const found = new Map<number, Mark[]>();
    for (const mark of inputs.flatMap((input) => input.marksBetween(start, end))) {
      found.set(mark.position - start, [...(found.get(mark.position - start) ?? []), mark]);
    }
    return found;
  };
}

/** The inputs come out one after another. */
function inTurn(inputs: Tap[]): Link {
  return ({ start, end }) => {
    const found = new Map<number, Mark[]>();
    let before = 0;
    for (const input of inputs) {
      for (const mark of input.marksBetween(start - before, end - before))
        found.set(before + mark.position - start, [mark]);
      before += input.end;
    }
    return found;
  };
}

/** Each batch is the input's last one, less some records. */
function bySurvival(input: Tap): Link {
  return ({ batch }) => {
    const found = new Map<number, Mark[]>();
    const marks = new Map(
      input.marksBetween(input.start, input.end).map((mark) => [mark.position - input.start, mark]),
    );
    for (let i = 0, kept = 0; marks.size > 0 && i < input.batch.length && kept < batch.length; i++) {
      if (!Object.is(input.batch[i], batch[kept])) continue;
      if (marks.has(i)) found.set(kept, [marks.get(i)!]);
      kept++;
    }
    return found;
  };
}

/** Each record makes a run of outputs, so it is enough to note where each run begins. */
function byLengths(step: FlatMapStep<unknown, unknown>, input: Tap): Omit<Linking, 'kind'> {
  const fn = step['fn'];
  const runs: { mark: Mark; start: number; end: number }[] = [];
  let calls = 0;
  let made = 0;
  let open: (typeof runs)[number] | undefined;
  const measured = (record: unknown): Iterable<unknown> => {
    if (open) open.end = made;
    const mark = runs.length < input.marks.length ? input.marks[runs.length] : undefined;
    open = mark?.position === calls ? { mark, start: made, end: Infinity } : undefined;
    if (open) runs.push(open);
    calls++;
    const results = fn(record);
    // Any other iterable is handed on, and so counted by `link`, before the next call.
    if (Array.isArray(results)) made += results.length;
    return results;
  };
  const link: Link = ({ start, end }) => {
    const found = new Map<number, Mark[]>();
    made = Math.max(made, end);
    if (runs.length === 0 || runs.at(-1)!.end <= start) return found;
    for (const run of runs) {
      for (let at = Math.max(start, run.start); at < Math.min(end, run.end); at++) found.set(at - start, [run.mark]);
    }
    return found;
  };
  return { link, step: new FlatMapStep(measured) };
}

/** An output is made of all the inputs with its key. */
function byKey(inputs: Tap[]): Link {
  const waiting = new MarksByKey(inputs);
  return eachRecord(inputs, ([key]: Pair) => waiting.take(key));
}

/** A value that was spilled comes back as a copy. */
const hasValue = (mark: Mark, value: unknown): boolean => isDeepStrictEqual((mark.record as Pair)[1], value);

function bySortedPair(input: Tap): Link {
  const waiting = new MarksByKey([input]);
  return eachRecord([input], ([key, value]: Pair) => waiting.takeFirst(key, (mark) => hasValue(mark, value)));
}

function byJoinedPairs(inputs: Tap[]): Link {
  const sides = inputs.map((input) => new MarksByKey([input]));
  return eachRecord(inputs, ([key, values]: Pair<unknown, Pair>) => {
    const found = [sides[0].find(key), sides[1].find(key)];
    if (!found[0] && !found[1]) return undefined;
    return found.flatMap((marks = [], side) => marks.filter((mark) => hasValue(mark, values[side])));
  });
}

function byHalves(inputs: Tap[]): Link {
  return eachRecord(inputs, (halves: Pair) =>
    inputs.flatMap(({ marks }, side) => marks.filter(({ record }) => isDeepStrictEqual(record, halves[side]))),
  );
}

/** A function that sees the partition whole may do anything. All that can be known is which records it let through. */
function byIdentity(inputs: Tap[]): Link {
  const waiting = new Map<unknown, Mark[]>();
  const listed = inputs.map(() => 0);
  const link = eachRecord(inputs, (record) => waiting.get(record)?.splice(0, 1));
  return (output) => {
    for (const [side, { marks }] of inputs.entries()) {
      for (; listed[side] < marks.length; listed[side]++) {
        const mark = marks[listed[side]];
        // That a number comes out which also went in means nothing.
        if (typeof mark.record !== 'object' && typeof mark.record !== 'string') continue;
        waiting.set(mark.record, [...(waiting.get(mark.record) ?? []), mark]);
      }
    }
    return link(output);
  };
}
