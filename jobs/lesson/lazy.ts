// Operators only describe work. Nothing is computed until an action asks for a result.
import { job } from 'kindling';

export default job({
  async run(sc) {
    const calls = sc.accumulator(0);
    const squares = sc.range(0, 4).map((n) => {
      calls.add(1);
      return n * n;
    });
    console.log(`after map:   ${calls.value} calls`);
    await squares.count();
    console.log(`after count: ${calls.value} calls`);
    await squares.sum();
    console.log(`after sum:   ${calls.value} calls`);
  },
});
