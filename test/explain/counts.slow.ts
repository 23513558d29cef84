// Every count that the views show, against the records themselves.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Block, Context } from 'kindling';
import { itemsOf, placedLines, seeded } from '../simjoin/brute-force.ts';
import { fileOf } from '../simjoin/support.ts';
import { root } from '../support/command.ts';
import { COMMANDS, record, runCommand } from './shipped.ts';

const sc = new Context();
sc.on(() => {});
test.after.always(() => sc.stop());

const sum = (numbers) => numbers.reduce((total, one) => total + one, 0);

test('every shipped job is among the cases', (t) => {
  const shipped = readdirSync(join(root, 'jobs')).filter((name) => name.endsWith('.ts'));
  t.deepEqual([...new Set(COMMANDS.map((command) => `${command.split(' ')[0]}.ts`))].sort(), shipped.sort());
});

/** Where a count differs from the rows that are listed under it. Plain records that `showAs` hides are still counted. */
function falseCounts(stages) {
  const faults = [];
  const check = (what, shown, listed) => shown === listed || faults.push(`${what}: says ${shown}, lists ${listed}`);
  const known = new Set(
    stages.flatMap(({ steps }) =>
      steps.flatMap(({ lanes }) => lanes.flatMap(({ records }) => records.map(({ id }) => id))),
    ),
  );
  for (const { id, steps, shuffle, written, end, attempts } of stages) {
    for (const { name, label, lanes, taken, made } of steps) {
      const step = `stage ${id}, ${label ?? name}`;
      check(`${step}, in`, taken.count, sum(lanes.map((lane) => lane.taken.count)));
      check(`${step}, out`, made.count, sum(lanes.map((lane) => lane.made.count)));
      for (const lane of lanes) {
        for (const [side, rows] of [
          ['taken', lane.inputs],
          ['made', lane.records],
        ]) {
          const { count, unit } = lane[side];
          const where = `${step}, partition ${lane.partition}, ${side}`;
          if (unit === 'row' || (unit === 'record' && rows.length > 0)) check(where, count, rows.length);
          check(`${where}, with "and n more"`, lane.listable[side], rows.length);
        }
        check(
          `${step}, inputs that were made`,
          lane.inputs.length,
          lane.inputs.filter((input) => known.has(input)).length,
        );
      }
    }
    const last = steps.at(-1);
    check(`stage ${id}, tasks`, written.records, sum(attempts.map(({ records }) => records)));
    if (last && last.made.unit !== 'byte') check(`stage ${id}, ${end}`, written.records, last.made.count);
    if (!shuffle || (shuffle.moves.length === 0 && last.lanes.some(({ unshown }) => unshown))) continue;
    for (const [from, row] of shuffle.traffic.cells.entries()) {
      for (const [to, { records }] of row.entries())
        check(
          `stage ${id}, ${from} to ${to}`,
          records,
          shuffle.moves.filter((move) => move.from === from && move.to === to).length,
        );
    }
    for (const [to, { records }] of Object.entries(shuffle.received))
      check(`stage ${id}, received by ${to}`, records, shuffle.moves.filter((move) => move.to === Number(to)).length);
  }
  return faults;
}

for (const command of COMMANDS) {
  test.serial(`each count is that of the rows listed: ${command}`, async (t) => {
    const { run, stages } = await record(sc, () => runCommand(sc, command));
    t.true(run.complete && stages.length > 0);
    t.deepEqual(falseCounts(stages), []);
  });
}

/** A tracer that knows nothing of samples: it counts out every row of every block that a step shows. */
class CountingTracer {
  trace = { slices: [] };
  watchRead = (_, batches) => batches;
  watchRoute() {}
  async watchStep({ operator, step, show }, _, __, compute) {
    const batches = await compute(step);
    const slice = { operator, rows: 0, isKnown: true };
    this.trace.slices.push(slice);
    return (function* () {
      for (const batch of batches) {
        for (const one of batch) {
          if (one instanceof Block && show) slice.rows += [...show(one)].length;
          else if (one instanceof Block || one?.bytes instanceof Uint8Array) slice.isKnown = false;
          else slice.rows++;
        }
        yield batch;
      }
    })();
  }
}

const dice = seeded(19);
const items = itemsOf(dice, {
  count: 500,
  vocabulary: 3000,
  longest: 8,
  shuffled: true,
  place: () => [dice.below(40), dice.below(40)],
});
const large = fileOf(placedLines(items));

for (const job of ['simjoin', 'simjoin-textbook']) {
  test.serial(`in a sampled run the counts are still of all: ${job}`, async (t) => {
    const command = `${job} ${large} OUT 2 0.5`;
    const { run, stages } = await record(sc, () => runCommand(sc, command));
    t.false(run.complete);
    const steps = stages.flatMap(({ steps }) => steps);
    const terms = steps.find(({ label }) => /^(total counts|token order)$/.test(label));
    t.is(terms.made.count, new Set(items.flatMap((item) => item.terms)).size);

    const events = [];
    const stop = sc.on((event) => events.push(event));
    sc.driver.startTracing({
      inTask: CountingTracer,
      orderFor: () => ({}),
      taskWrote() {},
      afterStage() {},
      exhibit: () => ({ type: 'exhibit' }),
    });
    await runCommand(sc, command).finally(stop);
    sc.driver.startTracing(undefined);
    const real = events.flatMap(({ type, stage }) =>
      type !== 'stage-start'
        ? []
        : stage.operators.map(({ id, name }) => {
            const slices = events
              .flatMap((event) => (event.stage === stage.id && event.trace?.slices) || [])
              .filter(({ operator }) => operator === id);
            return slices.every(({ isKnown }) => isKnown) && `${name} ${sum(slices.map(({ rows }) => rows))}`;
          }),
    );
    const shown = steps.map(({ name, made }) => `${name} ${made.count}`);
    t.true(real.filter(Boolean).length > 8);
    t.deepEqual(
      real.filter((count) => count && !shown.includes(count)),
      [],
    );
  });
}

test.serial('a cache that was filled in parts names each stage that filled it', async (t) => {
  const { stages, run } = await record(sc, async () => {
    const kept = sc.range(0, 8, 1, 4).cache();
    await kept.take(2);
    await kept.count();
    await kept.sum();
  });
  const fillers = stages.filter(({ end }) => end === 'cache').map(({ id }) => id);
  t.is(fillers.length, 2);
  t.deepEqual(stages[1].reads[0].stages, [fillers[0]]);
  t.deepEqual(stages.at(-1).reads[0].stages, fillers);
  t.deepEqual(run.entries.findLast(({ type }) => type === 'skip').stages, fillers);
});

test.serial("PageRank's rounds are one loop, and the stages of a join are none", async (t) => {
  const { run, stages } = await record(sc, () => runCommand(sc, 'pagerank @links.txt OUT --iterations 4'));
  t.is(run.loops.length, 1);
  const [{ first, length, rounds }] = run.loops;
  t.is(rounds, 4);
  t.deepEqual(
    [0, 1, 2, 3].map((round) => stages.find(({ id }) => id === first + round * length).phase),
    ['round 1', 'round 2', 'round 3', 'round 4'],
  );
  t.deepEqual((await record(sc, () => runCommand(sc, 'simjoin-textbook @places.txt OUT 2 0.5'))).run.loops, []);
});

test.serial("each of the record join's two steps links a pair to the one id that it joins", async (t) => {
  const { stages } = await record(sc, () => runCommand(sc, 'simjoin @places.txt OUT 2 0.5'));
  const steps = stages.flatMap(({ steps }) => steps);
  const rowsOf = (step) => step.lanes.flatMap(({ records }) => records);
  const textOf = new Map(steps.flatMap(rowsOf).map(({ id, text }) => [id, text]));
  const idsJoined = (label) =>
    rowsOf(steps.find((step) => step.label === label))
      .map(({ text, from }) => `${text.slice(0, 5)}: ${from.flatMap((id) => /^#\d(?= is)/.exec(textOf.get(id)) ?? [])}`)
      .sort();
  t.deepEqual(idsJoined('pairs, by their first record'), ['#0 #2: #2', '#2 #3: #3', '#2 #4: #4']);
  t.deepEqual(idsJoined('result'), ['#0 #2: #0', '#2 #3: #2', '#2 #4: #2']);
});
