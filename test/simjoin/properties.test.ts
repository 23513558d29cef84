import test from 'ava';
import { Context } from 'kindling';
import setjoin from '../../jobs/setjoin.ts';
import simjoin from '../../jobs/simjoin.ts';
import { bruteForce, euclid, haversine, itemsOf, placedLines, plainLines, seeded } from './brute-force.ts';
import { fileOf, resultOf } from './support.ts';

const roomy = new Context({ partitions: 3 });
const cramped = new Context({ memory: '1m' });
for (const sc of [roomy, cramped]) sc.on(() => {});
test.after.always(() => Promise.all([roomy.stop(), cramped.stop()]));

const THRESHOLDS = [0, 0.05, 0.28, 1 / 3, 0.5, 0.55, 0.8, 1];
const ROUNDS = Number(process.env.ROUNDS ?? 16);

function inputsOf(dice, place) {
  const shape = () => ({
    count: 20 + dice.below(250),
    vocabulary: dice.pick([4, 40, 3000]),
    longest: dice.pick([3, 12, 40]),
    shuffled: dice.random() < 0.5,
    place,
  });
  return [itemsOf(dice, shape()), dice.random() < 0.3 ? itemsOf(dice, shape()) : undefined];
}

test.serial('simjoin agrees with brute force', async (t) => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const dice = seeded(seed);
    // Points on a lattice of tenths are often exactly d apart, and on the edges of cells and tiles.
    const [width, origin] = [dice.pick([1, 8, 60]), dice.pick([0, 0, -1e6, 1e12])];
    const coordinate = () => origin + (seed % 2 ? dice.below(width) / 10 : (dice.random() * width) / 10);
    const [left, right] = inputsOf(dice, () => [coordinate(), coordinate()]);
    const [d, s] = [dice.pick([0, 0.1, 0.1, 0.3, 0.5, 1e9]), THRESHOLDS[seed % THRESHOLDS.length]];
    const options = right ? ['--with', fileOf(placedLines(right))] : [];
    const result = await resultOf(simjoin, roomy, fileOf(placedLines(left)), d, s, ...options);
    t.is(result, bruteForce(left, right, d, s, euclid), `seed ${seed}`);
  }
});

test.serial('--km agrees with brute force, across longitude 180 and at the poles', async (t) => {
  const centres = [[180, 0], [-180, 65], [0, 90], [33, -90], [45, 51], [0, 89.9], [-90, -30]]; // prettier-ignore
  for (let seed = 0; seed < ROUNDS; seed++) {
    const dice = seeded(1000 + seed);
    const [x, y] = centres[seed % centres.length];
    const spread = dice.pick([0.05, 2, 50]);
    const [left, right] = inputsOf(dice, () => {
      const longitude = x + (dice.random() - 0.5) * (Math.abs(y) > 89 ? 360 : 2 * spread);
      const latitude = Math.max(-90, Math.min(90, y + (dice.random() - 0.5) * spread));
      return [((longitude + 540) % 360) - 180, latitude];
    });
    const [d, s] = [spread * dice.pick([3, 10, 500]), dice.pick([0, 0, 0.3])];
    const options = right ? ['--with', fileOf(placedLines(right))] : [];
    const result = await resultOf(simjoin, roomy, fileOf(placedLines(left)), d, s, '--km', ...options);
    t.is(result, bruteForce(left, right, d, s, haversine), `seed ${seed}`);
  }
});

test.serial('setjoin agrees with brute force', async (t) => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const [left, right] = inputsOf(seeded(2000 + seed), () => [0, 0]);
    const s = THRESHOLDS[seed % THRESHOLDS.length];
    const options = right ? ['--with', fileOf(plainLines(right))] : [];
    t.is(
      await resultOf(setjoin, roomy, fileOf(plainLines(left)), s, ...options),
      bruteForce(left, right, 0, s),
      `seed ${seed}`,
    );
  }
});

test.serial('records of many hundred terms', async (t) => {
  const items = itemsOf(seeded(5), { count: 90, vocabulary: 1e5, longest: 1500, place: () => [0, 0] });
  for (const s of [0.1, 0.7])
    t.is(await resultOf(setjoin, roomy, fileOf(plainLines(items)), s), bruteForce(items, undefined, 0, s));
});

test.serial('with the least memory: many groups, slices, dictionaries and ranges', async (t) => {
  const dice = seeded(6);
  const place = (): [number, number] =>
    dice.random() < 0.4 ? [dice.random(), dice.random()] : [dice.below(200) / 2, dice.below(50) / 2];
  const items = itemsOf(dice, { count: 3000, vocabulary: 1e9, longest: 24, shuffled: true, place });
  const result = await resultOf(simjoin, cramped, fileOf(placedLines(items)), 0.5, 0.2);
  t.true(result.length > 5000);
  t.is(result, bruteForce(items, undefined, 0.5, 0.2, euclid));
});

test.serial('with the least memory: a group that no slice can part is joined in batches', async (t) => {
  const dice = seeded(7);
  const place = (): [number, number] => [dice.below(130), dice.below(130)];
  const [left, right] = [3600, 1800].map((count) => itemsOf(dice, { count, vocabulary: 3, longest: 2, place }));
  // One tile holds them all, but few are within d.
  for (const items of [left, right]) for (const item of items) [item.x, item.y] = [item.x / 10, item.y / 10];
  const [leftFile, rightFile] = [left, right].map((items) => fileOf(placedLines(items)));
  t.is(await resultOf(simjoin, cramped, leftFile, 1, 0.6), bruteForce(left, undefined, 1, 0.6, euclid));
  t.is(await resultOf(simjoin, cramped, leftFile, 1, 0, '--with', rightFile), bruteForce(left, right, 1, 0, euclid));
});
