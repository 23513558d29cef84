import { arg, job } from 'kindling';

const STEPS = 200_000_000;
const weights = Float64Array.from({ length: 1024 }, (_, i) => Math.sin(i));
const weightAt = (step: number): number => weights[step & 1023];

function timedLoop(): { sum: number; seconds: number } {
  const start = performance.now();
  let sum = 0;
  for (let step = 0; step < STEPS; step++) sum += weightAt(step) * step;
  return { sum, seconds: (performance.now() - start) / 1000 };
}

export default job({
  about: 'Time the same function on the driver and on a worker.',
  args: { rounds: arg.integer({ min: 1 }) },
  async run(sc, { rounds }) {
    const best = { inPlace: Infinity, shipped: Infinity };
    for (let round = 0; round < rounds; round++) {
      const inPlace = timedLoop();
      const shipped = await sc.range(0, 1, 1, 1).map(timedLoop).first();
      if (inPlace.sum !== shipped.sum) throw new Error('The sums differ.');
      best.inPlace = Math.min(best.inPlace, inPlace.seconds);
      best.shipped = Math.min(best.shipped, shipped.seconds);
    }
    console.log(JSON.stringify(best));
  },
});
