import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { linesOf, root } from '../support/command.ts';
import { alternatives, DAY, home, type Home, tablesOf } from './support.ts';

const AMENITIES = ['TV', 'Cable, "HD"', 'Wifi', 'Café'];
// On a coarse grid across longitude 180, so that many tie in both amenities and distance.
const wanted = home('1', { cents: 100000, amenities: AMENITIES.slice(1), longitude: 180 });
const homes = fc
  .sample(
    fc.record({
      room: fc.constantFrom('Flat', 'Flat', 'Room'),
      cents: fc.constantFrom(5000, 114999, 115000, 115001),
      amenities: fc.subarray(AMENITIES),
      longitude: fc.constantFrom(179.99, -179.98, 179.5),
      latitude: fc.constantFrom(50, 50.02),
      vacant: fc.boolean(),
    }),
    { seed: 7, numRuns: 400 },
  )
  .map((fields, i) => home(i % 2 ? String(2n ** 60n - BigInt(i)) : String(i + 2), fields));

/** By the chord between the two points, not by the haversine. */
function kilometres(a: Home, b: Home) {
  const [p, q] = [a, b].map(({ longitude, latitude }) => {
    const [x, y] = [longitude, latitude].map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
  });
  return Number((2 * 6371 * Math.asin(Math.hypot(...p.map((value, i) => value - q[i])) / 2)).toFixed(6));
}

const model = homes
  .map((h) => ({
    ...h,
    km: kilometres(wanted, h),
    common: h.amenities.filter((name) => wanted.amenities.includes(name)).length,
  }))
  .filter(({ room, vacant, cents, km }) => room === 'Flat' && vacant && cents <= 115000 && km <= 5)
  .sort((a, b) => b.common - a.common || a.km - b.km || Number(BigInt(a.id) - BigInt(b.id)));

for (const [style, n, partitions] of [
  ['new', 1000, '7'],
  ['old', 20, '2'],
] as const) {
  test(`ranks ${style} tables as the definition does`, async (t) => {
    const files = tablesOf([...homes, wanted], style);
    const { stderr, read } = await alternatives(files, ['1', DAY, '15', '5', String(n)], ['--partitions', partitions]);
    const best = model.slice(0, n);
    t.true(stderr === '' && model.length > 20, stderr);
    t.deepEqual(linesOf(read('tsv')), [
      'listing_id\tlisting_name\tnumber_of_common_amenities\tdistance\tprice',
      ...best.map(({ id, name, common, km, cents }) => [id, name, common, km, (cents / 100).toFixed(2)].join('\t')),
    ]);
    t.like(JSON.parse(read('geojson')), {
      type: 'FeatureCollection',
      features: [wanted, ...best].map(({ id, longitude, latitude }) => ({
        geometry: { coordinates: [longitude, latitude] },
        properties: { listing_id: id },
      })),
    });
  });
}

test('a name stays text, and a listing with no price is counted', async (t) => {
  const name = '=1+1\t"two"\nlines';
  const files = tablesOf([home('1'), home('2', { name }), home('3', { cents: NaN })]);
  const { read, stderr } = await alternatives(files, ['1', DAY, '0', '0', '5']);
  t.deepEqual(linesOf(read('tsv')).slice(1), [`2\t"'=1+1 ""two"" lines"\t0\t0.0\t100.00`]);
  t.is(JSON.parse(read('geojson')).features[1].properties.listing_name, name);
  t.regex(stderr, /Left out 1 listing that would fit, for lack of a price/);
});

test('a day outside the calendar gets the days that it has', async (t) => {
  const { stderr, read } = await alternatives(tablesOf([home('1'), home('2')]), ['1', '2030-01-01', '0', '1', '5']);
  t.regex(stderr, /does not have 2030-01-01.*from 2025-07-04 to 2025-07-05/);
  t.is(linesOf(read('tsv')).length, 1);
});

test('a bad row stops the job by its line, unless it is skipped', async (t) => {
  const files = tablesOf([home('1'), home('2', { latitude: 91 }), home('3')]);
  const stopped = await alternatives(files, ['1', DAY, '0', '1', '5']);
  t.regex(stopped.stderr, /listings.csv, line 3: expected a latitude from -90 to 90/);
  t.deepEqual([stopped.status, existsSync(stopped.pathOf('tsv'))], [1, false]);
  const skipping = await alternatives(files, ['1', DAY, '0', '1', '5', '--skip-bad-lines']);
  t.regex(skipping.stderr, /Left out 1 bad line/);
  t.regex(skipping.read('tsv'), /\n3\tHome 3\t.*\n$/);
});

for (const [id, day, status, message] of [
  ['123', DAY, 1, /no listing '123'. The nearest are: 124, 5/],
  ['5', DAY, 1, /listing 5 has no price/],
  ['124', '04/07/2025', 2, /year-month-day/],
] as const) {
  test(`refuses listing ${id} on ${day} by name`, async (t) => {
    const outcome = await alternatives(tablesOf([home('124'), home('5', { cents: NaN })]), [id, day, '0', '1', '5']);
    t.is(outcome.status, status);
    t.regex(outcome.stderr, message);
  });
}

test('the sample has four alternatives to the loft', async (t) => {
  const { read } = await alternatives({}, ['101', DAY, '15', '1', '4', '--data', join(root, 'jobs/samples/listings')]);
  t.deepEqual(
    linesOf(read('tsv'))
      .slice(1)
      .map((line) => line.split('\t')[0]),
    ['105', '102', '108', '107'],
  );
});
