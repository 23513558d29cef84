// The components of one chain: the worst case for an algorithm that passes labels from neighbour to neighbour.
import { arg, job } from 'kindling';
import { connectedComponents } from 'kindling/joins';

export default job({
  args: { edges: arg.integer() },
  async run(sc, { edges }) {
    const groups = await connectedComponents(sc.range(0, edges).map((n) => [n, n + 1]));
    console.log([...(await groups.values().countByValue())].join());
  },
});
