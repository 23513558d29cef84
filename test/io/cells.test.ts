import test from 'ava';
import { findColumn, formatRow, parseDecimal } from '@kindling/io';

test('parseDecimal takes numbers as people type them, and nothing else', (t) => {
  const typed = ['1e-3', '+2.5', '.5', '5.', ' \t-7 ', '1E+2', '−4.5'];
  t.deepEqual(
    typed.map((text) => parseDecimal(text)),
    [0.001, 2.5, 0.5, 5, -7, 100, -4.5],
  );
  for (const text of ['', ' ', '.', '-', '0x10', 'Infinity', 'NaN', '1e999', '1,5', '1 2', '1_000', '1e', '3px']) {
    t.is(parseDecimal(text), NaN, text);
  }
  t.deepEqual(
    ['1,5', '1.5', '1.234,5', '1,2,3'].map((text) => parseDecimal(text, true)),
    [1.5, 1.5, NaN, NaN],
  );
});

test('findColumn prefers earlier names, then exact spellings', (t) => {
  t.is(findColumn(['Listing ID', 'x'], ['listing_id']), 'Listing ID');
  t.is(findColumn(['x', 'LON'], ['lon', 'x']), 'LON');
  t.is(findColumn(['ID', 'id'], ['id']), 'id');
  t.is(findColumn(['host_id'], ['id']), undefined);
});

test('formatRow quotes only what needs it', (t) => {
  t.is(
    formatRow(['a', 'b,c', 'say "hi"', 'x\ny', ' pad', 1.5, null, 2n], ','),
    'a,"b,c","say ""hi""","x\ny"," pad",1.5,,2',
  );
  t.is(formatRow(['b,c', 'x\ty'], '\t'), 'b,c\t"x\ty"');
  t.is(formatRow([''], ','), '""');
});

test('formatRow defuses formulas and leaves numbers alone', (t) => {
  t.is(formatRow(['=1+1', '@home', '-2+3', '+x', ' =A1', '＝A1'], ';'), "'=1+1;'@home;'-2+3;'+x;' =A1;'＝A1");
  t.is(formatRow(['-3.5', '+2', '-3,5', -1e-7, 'a=b'], ';'), '-3.5;+2;-3,5;-1e-7;a=b');
});
