import { arg, job, runJob } from 'kindling';
import simjoin from '../../../../jobs/simjoin.ts';
import tweetjoin from '../../../../jobs/tweetjoin.ts';

export default job({
  about: 'Run a job, and print how many seconds its stages took in each phase.',
  args: { name: arg.choice(['simjoin', 'tweetjoin']), args: arg.rest() },
  async run(sc, { name, args }) {
    const seconds: Record<string, number> = {};
    const phaseOf = new Map<number, string | undefined>();
    let last = 0;
    // A stage also answers for the driver's work since the one before it.
    sc.on((event) => {
      if (event.type === 'stage-start') phaseOf.set(event.stage.id, event.stage.phase);
      if (event.type !== 'stage-end') return;
      const phase = phaseOf.get(event.stage) ?? 'other';
      seconds[phase] = (seconds[phase] ?? 0) + (event.time - last) / 1000;
      last = event.time;
    });
    await (name === 'simjoin' ? runJob(simjoin, sc, args) : runJob(tweetjoin, sc, args));
    console.log(JSON.stringify(seconds));
  },
});
