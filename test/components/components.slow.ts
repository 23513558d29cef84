import test from 'ava';
import { connectedComponents } from 'kindling/joins';
import { withContext } from '../spatial/in-process.ts';

test.serial('a chain that is larger than memory takes a logarithmic number of rounds', (t) =>
  withContext({ memory: '1m' }, async (sc) => {
    let actions = 0;
    sc.on((event) => event.type === 'job-start' && actions++);
    const found = await connectedComponents(sc.range(0, 12_000).map((n) => [n, n + 1]));
    t.true(actions > 2 && actions < Math.log2(12_000), `${actions} rounds`);
    t.deepEqual([...(await found.values().countByValue())], [[0, 12_001]]);
  }),
);
