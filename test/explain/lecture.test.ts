// The lectures of the joins, against the runs that they are drawn from, and the lecture of a user's job.
import { join } from 'node:path';
import test from 'ava';
import { Context } from 'kindling';
import stringWidth from 'string-width';
import { withLecture } from '../../dist/explain.cjs';
import { itemsOf, placedLines, plainLines, seeded } from '../simjoin/brute-force.ts';
import { fileOf } from '../simjoin/support.ts';
import { kindling, linesOf, readOutput, tempFolder } from '../support/command.ts';
import { record, runCommand } from './shipped.ts';

const sc = new Context();
sc.on(() => {});
test.after.always(() => sc.stop());

async function lectureOf(command) {
  const { run, given } = await record(sc, () => runCommand(sc, command));
  const { slides } = withLecture(run, await given.job.lecture(sc, given.values, given.result));
  const rowsOf = (title) => slides.find((slide) => title.test(slide.title)).figures[0].rows;
  const result = linesOf(readOutput(given.values.output)).map((line) => /^\((.*?),(.*?)\)/.exec(line).slice(1));
  return { slides, rowsOf, result, funnel: run.funnels[0].steps };
}

const textOf = (cell) =>
  typeof cell === 'string' ? cell : cell.map(({ word, marked }) => (marked ? `[${word}]` : word)).join(' ');
const idsOf = ({ about }) => about.map((label) => label.replace(/^[AB]?#/, ''));
const fateOf = ({ cells }) => cells.at(-1);

for (const job of ['simjoin', 'simjoin-textbook']) {
  test.serial(`${job} on the sample: the prefixes, and the numbers of all 15 pairs`, async (t) => {
    const { slides, rowsOf } = await lectureOf(`${job} @places.txt OUT 2 0.5`);
    t.true(slides.length <= 11);
    t.deepEqual(
      slides.filter(({ caption }) => !/^[^.?]*(\.\d[^.?]*)*[.?]$/.test(caption)),
      [],
    );
    t.deepEqual(rowsOf(/prefix/)[0].cells.map(textOf), ['#0', '[a] [d] [e] f', '4', '2', '4 − 2 + 1 = 3']);
    const fates = rowsOf(/fate/).map(({ cells }) => cells.join(' | '));
    t.is(fates.length, 15);
    t.deepEqual(fates.slice(1, 3), [
      '#0 #2 | 1.41 | 3 ÷ 4 = 0.75 | kept',
      '#0 #3 | 2.24 | 3 ÷ 4 = 0.75 | too far apart',
    ]);
    t.true(fates.includes('#3 #4 | 1.41 | 1 ÷ 5 = 0.2 | never met: prefixes differ'));
    t.deepEqual(rowsOf(/join each pair/)[0].cells.map(textOf), [
      '#0 #2',
      '(0, 0) a [d] [e] [f]',
      '(1, 1) [d] [e] [f]',
      '1.41',
      '0.75',
    ]);
  });
}

const DROPS = {
  length: /length/,
  position: /position/,
  signature: /signature/,
  'too far': /near/,
  'not similar': /similar/,
};

test.serial(
  'where all records are shown, the fates add up to the funnel, and the kept pairs are the result',
  async (t) => {
    const measures = ['jaccard', 'dice', 'cosine', 'containment', 'tfidf'];
    for (let seed = 0; seed < 18; seed++) {
      const dice = seeded(1900 + seed);
      const some = (count) =>
        itemsOf(dice, {
          count,
          vocabulary: 9,
          longest: 6,
          shuffled: true,
          place: () => [dice.below(6), dice.below(6)],
        });
      const [job, linesFor] = [
        ['simjoin', placedLines],
        ['setjoin', plainLines],
        ['simjoin-textbook', placedLines],
      ][seed % 3];
      const isTextbook = job === 'simjoin-textbook';
      const twoFiles = !isTextbook && seed % 2 === 1;
      const command = [
        `${job} ${fileOf(linesFor(some(twoFiles ? 3 : 6)))} OUT${job === 'setjoin' ? '' : ' 2'} ${dice.pick([0, 0.3, 0.5, 0.7])}`,
        ...(isTextbook ? [] : [`--measure ${measures[seed % 5]}`]),
        ...(twoFiles ? [`--with ${fileOf(linesFor(some(3)))}`] : []),
      ].join(' ');
      const { rowsOf, result, funnel } = await lectureOf(command);
      const rows = rowsOf(/fate/);
      const having = (fate) => rows.filter((row) => fateOf(row).startsWith(fate));
      t.deepEqual(having('kept').map(idsOf), result, command);
      t.deepEqual([rows.length, rows.length - having('never met').length], [funnel[0].count, funnel[1].count], command);
      for (const [fate, step] of Object.entries(DROPS)) {
        const at = funnel.findIndex(({ name }) => step.test(name));
        t.is(having(fate).length, at < 0 ? 0 : funnel[at - 1].count - funnel[at].count, `${fate} in ${command}`);
      }
    }
  },
);

test.serial('a large input gives a sample around a found pair, which leads back to its two records', async (t) => {
  const dice = seeded(7);
  const items = itemsOf(dice, {
    count: 400,
    vocabulary: 60,
    longest: 8,
    shuffled: true,
    place: () => [dice.below(30), dice.below(30)],
  });
  const file = fileOf(placedLines(items));
  for (const command of ['simjoin-textbook', 'simjoin']
    .map((job) => `${job} ${file} OUT 3 0.4`)
    .concat(`simjoin ${file} OUT 300 0.4 --km --best 1 --with ${file}`)) {
    const { rowsOf, result } = await lectureOf(command);
    t.is(rowsOf(/question/).length, 6);
    const inResult = (ids) => result.some((pair) => `${pair}` === `${ids}`);
    for (const row of rowsOf(/fate/)) t.is(fateOf(row) === 'kept', inResult(idsOf(row)));
    const [found] = rowsOf(/join each pair/);
    for (const [side, id] of idsOf(found).entries()) {
      const { x, y, terms } = items.find((item) => `${item.id}` === id);
      t.deepEqual(
        found.cells[1 + side].map(({ word }) => word),
        [`(${x}, ${y})`, ...[...new Set(terms)].sort()],
      );
    }
  }
});

test.serial(
  'among very many records, the sample has the pair, a record that is like it, and one near it',
  async (t) => {
    const far = Array.from({ length: 50_000 }, (_, id) => `${id}#(${100 + 9 * id},0)#only${id}\n`);
    far[1001] = '1001#(0,0)#a b c\n';
    far[2002] = '2002#(0,1)#a b c d\n';
    far[3004] = '3004#(5,0)#a b c\n';
    far[4006] = '4006#(0,-2.4)#z\n';
    const { rowsOf, result } = await lectureOf(`simjoin ${fileOf(far.join(''))} OUT 2 0.5`);
    t.deepEqual(result, [['1001', '2002']]);
    const shown = rowsOf(/question/).flatMap(idsOf);
    t.is(shown.length, 6);
    for (const id of ['1001', '2002', '3004', '4006']) t.true(shown.includes(id), id);
  },
);

test.serial('with no pair to speak of there is no lecture, and with none found there is', async (t) => {
  t.deepEqual((await lectureOf(`simjoin ${fileOf('1#(0,0)#a\n')} OUT 2 0.5`)).slides, []);
  t.deepEqual((await lectureOf(`simjoin-textbook ${fileOf('1#(0,0)#a\n')} OUT 2 0.5`)).slides, []);
  const apart = fileOf([1, 2, 3, 4, 5, 6, 7, 8].map((id) => `${id}#(${9 * id},0)#a\n`).join(''));
  t.regex((await lectureOf(`simjoin ${apart} OUT 2 0.5`)).slides.at(-2).caption, /No pair was found/);
});

for (const job of ['simjoin', 'simjoin-textbook']) {
  test(`explain tells ${job} in at most 170 lines, also with --kill`, async (t) => {
    const output = join(tempFolder(), 'out');
    const { stdout, status } = await kindling([
      'explain',
      '--kill',
      '3',
      job,
      'jobs/samples/places.txt',
      output,
      '2',
      '0.5',
    ]);
    t.is(status, 0);
    t.is(linesOf(readOutput(output)).length, 3);
    t.true(linesOf(stdout).length <= 170);
    t.deepEqual(
      linesOf(stdout).filter((line) => stringWidth(line) > 80),
      [],
    );
    t.regex(
      stdout.replace(/\s+/g, ' '),
      /stage 3 .* ended on purpose.*lineage of its partition: the \w+ of stage \d →.*Jaccard.*A task fails/,
    );
  });
}

const jobWithLecture = (slides) => `import { job } from 'kindling';
export default job({ run: (sc) => sc.range(0, 4).sum(), async lecture(sc, _, sum) { console.error('asked'); return ${slides}; } });`;
const command = (slides, ...args) =>
  kindling([...args, 'job.ts'], { cwd: tempFolder({ 'job.ts': jobWithLecture(slides) }) });

test("any job's lecture is told, without its own actions, and only when a view wants it", async (t) => {
  const slides = `[{ title: 'Sum', caption: 'It is ' + sum + '.', figures: [{ kind: 'bars', bars: [{ label: '\\x1b[2J', value: await sc.range(0, 7).count() }] }] }]`;
  t.regex((await command(slides, 'explain')).stdout, /1\. Sum.*It is 6\..*\\u001b\[2J {2}7 {2}█.*In all: 1 stage,/s);
  t.is((await command(slides, 'run')).stderr, '');
  const { stdout, stderr } = await command(slides, 'explain', '--all');
  t.regex(stdout, /partition 0/);
  t.is(stderr, '');
});

test('a malformed lecture is named, and the steps are told in its place', async (t) => {
  const { stdout, stderr, status } = await command(
    `[{ title: '', caption: '', figures: [{ kind: 'pie' }] }]`,
    'explain',
  );
  t.is(status, 0);
  t.regex(stderr, /The lecture is left out.*table, plot, bars or funnel, but is pie/s);
  t.regex(stdout, /partition 0/);
});

test('--kill says when it had nothing to end', async (t) => {
  t.regex(
    (await command('[]', 'run', '--kill', '0')).stderr,
    /Stage 0, partition 0: .*on purpose\. The task runs again/,
  );
  t.regex((await command('[]', 'run', '--kill', '1')).stderr, /--kill 1 ended no worker/);
  t.like(await command('[]', 'run', '--kill', '0', '--master', 'inline'), { status: 2 });
});
