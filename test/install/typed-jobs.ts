// Jobs for a user's own compiler: one whose types must be exact, and one with a mistake on each line.
export const TYPED_JOB = `import { arg, job } from 'kindling';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

export default job({
  args: { n: arg.integer({ about: 'how many' }), label: arg.text({ optional: true }), more: arg.rest() },
  options: {
    scale: arg.number({ default: 2, min: 0 }),
    limit: arg.integer({ short: 'l' }),
    order: arg.choice(['up', 'down'], { default: 'up' }),
    since: arg.custom((word) => new Date(word), { many: true }),
    loud: arg.flag(),
  },
  async run(sc, values) {
    const exact: Same<typeof values, {
      n: number; label: string | undefined; more: string[];
      scale: number; limit: number | undefined; order: 'up' | 'down'; since: Date[]; loud: boolean;
    }> = true;
    const { n, scale } = values;
    const sums = sc.range(0, n).map((x) => [x % 2, x * scale]).reduceByKey((a, b) => a + b);
    const sorted: [number, number][] = await sums.sortByKey().collect();
    console.log(exact, JSON.stringify(sorted));
  },
});
`;

export const MISTAKES = `import { arg, job } from 'kindling';
arg.number({ min: 0, defualt: 1 });
arg.choice(['up', 'down'], { default: 'left' });
job({ args: { n: arg.integer() }, run: (sc, { n }) => sc.textFile(n) });
job({ run: (sc) => sc.range(0, 3).map((x) => x.length) });
`;

export const TSCONFIG = {
  compilerOptions: { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', types: [] },
};
