import test from 'ava';
import { raisedBy } from '../../jobs/alternatives/money.ts';
import { parseTiles } from '../../jobs/alternatives/tiles.ts';
import { parseAmenities, parseId, parsePrice } from '../../jobs/listings/cells.ts';
import { parseDate } from '../../jobs/listings/dates.ts';

test('prices are whole cents', (t) => {
  const cells = ['$1,250.00', '85', ' $0.07', '19.9', '1.250,50 €', '85,00', '£1,250', '1 250,00', '1,200', ''];
  t.deepEqual(
    cells.map((cell) => parsePrice(cell)),
    [125000, 8500, 7, 1990, 125050, 8500, 125000, 125000, 120000, null],
  );
});

test('a price that could mean two things, or nothing, is refused', (t) => {
  for (const cell of ['1.250', '1,250,00', '-5', 'free', '$', '9.999'])
    t.throws(() => parsePrice(cell), { name: 'BadLine' }, cell);
  t.throws(() => parsePrice('1,250', true), { name: 'BadLine' });
});

test('a percentage is exact to the cent', (t) => {
  t.deepEqual(
    [15, 0, 12.5, 0.01, 0.009, 1e-7, 1000].map((percent) => raisedBy(10000, percent)),
    [11500, 10000, 11250, 10001, 10000, 10000, 110000],
  );
});

test('amenities in braces and in JSON', (t) => {
  const expected = ['TV', 'Cable, "HD"', 'Café'];
  t.deepEqual(parseAmenities(String.raw`{TV, "Cable, \"HD\"",TV,Café}`), expected);
  t.deepEqual(parseAmenities(String.raw`["TV", "Cable, \"HD\"", "Cafe\u0301"]`), expected);
  for (const cell of ['', '{}', '{""}', '[]']) t.deepEqual(parseAmenities(cell), []);
  for (const cell of ['{TV,"Cable', '["TV"', '[1]', 'TV']) t.throws(() => parseAmenities(cell), { name: 'BadLine' });
});

test('dates exist, and can be only one day', (t) => {
  for (const cell of [
    '2016-02-29',
    '2016/2/29',
    '2016-02-29 00:00:00',
    '29 Feb 2016',
    '29-Feb-16',
    'February 29, 2016',
    '29.02.2016',
    '29/02/2016',
    '2/29/2016 12:00 AM',
  ])
    t.is(parseDate(cell), '2016-02-29');
  t.deepEqual([parseDate('1.2.2016'), parseDate('01/02/2016', 'month first')], ['2016-02-01', '2016-01-02']);
  for (const cell of ['2015-02-29', '4 Jux 2025', '01/02/2016', '2016-13-01', ''])
    t.throws(() => parseDate(cell), { name: 'BadLine' });
});

test('an id that a spreadsheet has rounded is refused', (t) => {
  t.throws(() => parseId('1.04598E+18'), { message: /spreadsheet/ });
});

test('an id that was saved as a decimal is the same id', (t) => {
  t.deepEqual(['101.0', '101', '101.5', 'v1.0'].map(parseId), ['101', '101', '101.5', 'v1.0']);
});

test('tiles are a URL with its three numbers', (t) => {
  t.like(parseTiles('https://{s}.example.org/{z}/{x}/{y}.png'), { credit: 'Tiles from example.org' });
  for (const url of ['https://example.org/', 'ftp://example.org/{z}{x}{y}', 'https://example.org/{z}{x}{y}{key}'])
    t.throws(() => parseTiles(url));
});
