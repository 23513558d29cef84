// Each kernel against the plain way of doing the same thing.
import test from 'ava';
import fc from 'fast-check';
import { numberIds, numberTerms, rankTerms, readPartition, sendIds, sendTerms, tasks } from 'kindling/joins';
import { sidedIdKey } from '../../packages/joins/src/id-order.ts';
import { Rows } from '../../packages/joins/src/rows.ts';
import { spellNumber } from '../../packages/joins/src/spell-number.ts';
import { probingPrefix, splitTerms } from '../../packages/joins/src/terms.ts';
import { planFor } from './stage-two.ts';

const holds = (t, arbitrary, check, numRuns = 300) =>
  t.notThrows(() => fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns }));
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
function* ofKind(kind, blocks) {
  for (const block of blocks) if (block.columns.kind === kind) yield block;
}
const task = { partition: 0, memory: 2 ** 24 };
const read = (records) =>
  readPartition(
    records.map((fields) => ({ id: '1', x: 0, y: 0, terms: '', line: '', ...fields })),
    { space: 'none', keepLines: false },
    task,
  );

/** Runs a kernel on a copy of the data, and gives what it returned and the data as it left them. */
function inKernel(data, call) {
  using bench = tasks.Workbench.borrow();
  const bytes = bench.copyOf(data);
  const start = bench.kernels.startOf(bytes.handle);
  const result = call(bench.kernels, start, bench);
  return { result, start, after: new Uint8Array(bytes.view()).buffer };
}

test('sortEntries is a stable sort by key', (t) => {
  const keys = fc
    .constantFrom(3, 5000, 2 ** 32 - 1)
    .chain((max) => fc.array(fc.integer({ min: 0, max }), { maxLength: 3000, size: 'max' }));
  holds(
    t,
    keys,
    (all) => {
      const entries = all.map((key, value) => [value, key]);
      const { after } = inKernel(Uint32Array.from(entries.flat()), (kernels, at) =>
        kernels.sortEntries(at, all.length),
      );
      return same([...new Uint32Array(after)], entries.sort((a, b) => a[1] - b[1]).flat());
    },
    60,
  );
});

test('rankAndSort ranks and sorts, and keeps every unranked term', (t) => {
  const ranks = Uint32Array.from({ length: 400 }, (_, term) => (term % 5 === 0 ? 0 : (term * 7919) % 100003));
  holds(t, fc.shuffledSubarray([...ranks.keys()]), (terms) => {
    const { after } = inKernel(Uint32Array.from(terms), (kernels, at, bench) =>
      kernels.rankAndSort(at, terms.length, kernels.startOf(bench.copyOf(ranks).handle)),
    );
    return same(
      [...new Uint32Array(after)],
      terms.map((term) => ranks[term]).sort((a, b) => a - b),
    );
  });
});

test('readNumber gives what Number does, or declines', (t) => {
  const readNumber = (text) => inKernel(Buffer.from(`${text},`), (kernels, at) => kernels.readNumber(at)).result;
  const decimals = fc.stringMatching(/^[+-]?[0-9]{0,12}\.?[0-9]{1,14}([eE][+-]?[0-9]{1,2})?$/);
  holds(t, decimals, (text) => Number.isNaN(readNumber(text)) || Object.is(readNumber(text), Number(text)), 10_000);
  // Doubles as they are printed, with 16 or 17 digits, must not be left to the slow path.
  holds(t, fc.integer({ min: 1000 }), (n) => readNumber(String(n / 7654321)) === n / 7654321, 10_000);
  for (const tie of ['9007199254740993', '4503599627370496.5', '1125899906842624.125']) t.is(readNumber(tie), NaN);
  for (const text of ['', '.', '-', 'e5', '1e', 'NaN']) t.is(readNumber(text), NaN);
});

test('spellNumber spells as Python does', (t) => {
  const values = [0, 4e-7, 1e-6, 1.5e-5, 9.96e-5, 1 / 128, 3 / 128, 0.1234565, 2.5e-6, 100, 1e15 + 0.5, 1e16, 1.5e22];
  const python = '0.0 0.0 1e-06 1.5e-05 0.0001 0.007812 0.023438 0.123456 3e-06 100.0 1000000000000000.5 1e+16 1.5e+22';
  t.is(values.map(spellNumber).join(' '), python);
});

test('writeNumber spells as spellNumber does', (t) => {
  const nearTies = fc.nat(2 ** 22).map((n) => (n + 0.5) / 1e6);
  const values = fc.oneof(
    nearTies,
    fc.nat(200).map((n) => n / 2e6),
    fc.nat().map((n) => n / 128),
    fc.nat().map((n) => n / 777),
    fc.double({ min: 0, max: 1e30, noNaN: true }),
  );
  holds(
    t,
    values,
    (value) => {
      const { result, start, after } = inKernel(new Uint8Array(40), (kernels, at) => kernels.writeNumber(at, value));
      return Buffer.from(after, 0, result - start).toString() === spellNumber(value);
    },
    10_000,
  );
});

test('the prefixes are as long as the definition needs, and no longer', (t) => {
  const formulas = {
    jaccard: (c, n, m) => c / (n + m - c),
    dice: (c, n, m) => (2 * c) / (n + m),
    cosine: (c, n, m) => c / Math.sqrt(n * m),
    containment: (c, n, m) => c / Math.min(n, m),
  };
  for (const [measure, similarity] of Object.entries(formulas)) {
    for (let hundredths = 1; hundredths <= 100; hundredths += 3) {
      const s = hundredths / 100;
      const plan = planFor({ records: [], termCounts: [] }, 'none', { d: 0, s, measure });
      for (const length of [1, 2, 3, 7, 10, 25, 64, 100, 120]) {
        const terms = Array.from({ length }, (_, i) => i + 1);
        // The partner that needs least is a subset. Of those that are no smaller, it is one of the same size.
        const probing = length - terms.find((c) => similarity(c, length, c) >= s) + 1;
        const indexing = length - terms.find((c) => similarity(c, length, length) >= s) + 1;
        const found = ['probing', 'indexing'].map((which) =>
          tasks.prefixOf({ rid: 0, x: 0, y: 0, terms }, plan, which),
        );
        if (measure === 'jaccard' && probingPrefix(length, s) !== probing) t.fail(`${length} terms at ${s}`);
        if (!same(found, [probing, indexing])) t.fail(`${measure}, ${length} terms at ${s}: ${found}`);
      }
      t.is(tasks.prefixOf({ rid: 0, x: 0, y: 0, terms: [] }, plan), 0);
    }
  }
});

test('terms are cut, counted and sorted as with splitTerms and a Map', (t) => {
  const pieces = [
    ...'ab#é£…東🙂\0\x01 \t\x0b\x1c\x85\xa0\u1680\u2003\u200b\u2028\u3000',
    ' ',
    ' ',
    'eleven-long',
    'x'.repeat(16),
  ];
  const lines = fc.array(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: 'max' }), {
    maxLength: 120,
    size: 'max',
  });
  holds(
    t,
    lines,
    (all) => {
      const counts = new Map();
      for (const term of all.flatMap(splitTerms)) counts.set(term, (counts.get(term) ?? 0) + 1);
      const expected = [...counts].sort(([a], [b]) => Buffer.from(a).compare(Buffer.from(b)));
      const parcels = sendTerms(read(all.map((terms) => ({ terms }))), [], task);
      const [{ columns }] = ofKind('summary', numberTerms(parcels, true, task));
      const words = Buffer.from(columns.summary.words).toString().split(' ').slice(0, -1);
      return same(
        words.map((word, i) => [word, columns.summary.counts[i]]),
        expected,
      );
    },
    100,
  );
});

test('ids are sorted as by idKey', (t) => {
  const id = fc.string({ unit: fc.constantFrom(...'0019+-Aaé.', '00', '123456789012'), minLength: 1, maxLength: 5 });
  holds(
    t,
    fc.array(id, { minLength: 1, maxLength: 300, size: 'max' }),
    (ids) => {
      const sorted = [];
      for (const { columns } of ofKind(
        'labels',
        numberIds(sendIds(read(ids.map((id) => ({ id }))), 0, [], task), task),
      )) {
        const rows = new Rows(columns.labels);
        for (const at of rows.offsets()) sorted.push(rows.label(at).id);
      }
      return same(
        sorted,
        [...new Set(ids)].sort((a, b) => (sidedIdKey(0, a) < sidedIdKey(0, b) ? -1 : 1)),
      );
    },
    100,
  );
});

test('rankTerms is a stable sort by count', (t) => {
  holds(t, fc.array(fc.array(fc.constantFrom(2, 3, 4095, 4096, 4097, 1e6))), (ranges) => {
    const counts = ranges.flat();
    const order = [...counts.keys()].sort((a, b) => counts[a] - counts[b]);
    const { ranks } = rankTerms(ranges.map((range) => ({ counts: Uint32Array.from(range) })));
    return order.every((term, place) => ranks[term] === place + 1);
  });
});

test('points within d lie in the same or neighbouring cells, at any size and across every fold', (t) => {
  using bench = tasks.Workbench.borrow();
  const cells = fc.oneof(
    fc.integer(),
    fc.integer({ min: -9, max: 9 }).map((n) => n * 2 ** 19),
    fc.maxSafeInteger(),
  );
  holds(
    t,
    fc.tuple(fc.constantFrom(0.1, 0.3, 1e-8, 7), cells, fc.double({ min: -1, max: 1, noNaN: true })),
    ([d, cell, part]) => {
      bench.kernels.setGrid(d * 1.001, false, 16, 0, 0, 1);
      const y = (cell * 1.001 + part) * d;
      return y + d - y > d || Math.abs(bench.kernels.rowOf(y) - bench.kernels.rowOf(y + d)) <= 1;
    },
    10_000,
  );
});
