import { Context, runJob } from 'kindling';

/** Thread counts, partition counts and budgets. The smallest budget makes every join use the grid, and spill. */
export const CLUSTERS = [
  { master: 'local[1]', partitions: 1 },
  { master: 'local[2]', partitions: 7, memory: '1m' },
  { master: 'local[3]', memory: '1m' },
];

/** The cases for one of the clusters. The second gets them all, and the others half each. */
export function casesFor<T>(cluster: number, cases: Record<string, T>) {
  return Object.entries(cases).filter((_, i) => cluster === 1 || i % 2 === cluster / 2);
}

export async function withContext(options: object, use: (sc: Context) => Promise<void>) {
  const sc = new Context(options);
  sc.on(() => {});
  try {
    await use(sc);
  } finally {
    await sc.stop();
  }
}

/** What a job prints. Tests that call this must be serial. */
export async function printedBy(definition: Parameters<typeof runJob>[0], sc: Context, argv: string[]) {
  const { write } = process.stdout;
  let printed = '';
  process.stdout.write = ((text: string | Uint8Array, done?: () => void) => {
    printed += Buffer.from(text).toString();
    done?.();
    return true;
  }) as typeof write;
  try {
    await runJob(definition, sc, argv);
  } finally {
    process.stdout.write = write;
  }
  return printed;
}

/** `collect`, for a result that is larger than the smallest budget allows. */
export async function allOf<T>(rdd: AsyncIterable<T>) {
  const records: T[] = [];
  for await (const record of rdd) records.push(record);
  return records;
}
