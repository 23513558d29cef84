import { arg, job, runJob, type StageInfo } from 'kindling';
import simjoin from '../../../../jobs/simjoin.ts';

export interface StageBytes {
  name: string;
  end: StageInfo['end'];
  bytes: number;
}

export default job({
  about: 'Run simjoin, and print how many bytes each of its stages wrote.',
  args: { args: arg.rest() },
  async run(sc, { args }) {
    const totals: Record<string, StageBytes> = {};
    const stages = new Map<number, StageBytes>();
    const labels = new Map<number, string>();
    sc.on((event) => {
      if (event.type === 'task-end') {
        stages.get(event.stage)!.bytes += event.metrics.bytes.reduce((sum, bytes) => sum + bytes, 0);
      }
      if (event.type !== 'stage-start') return;
      const { id, phase, operators, reads, writes, end } = event.stage;
      // A stage is called after the last RDD in it that has a name or, failing that, after what it reads.
      const own = operators.findLast(({ label }) => label)?.label;
      if (writes && own) labels.set(writes.store, own);
      const label = own ?? `from ${labels.get(reads[0]) ?? 'the input'}`;
      stages.set(id, (totals[`${label} to ${end}`] ??= { name: `${phase}: ${label}`, end, bytes: 0 }));
    });
    await runJob(simjoin, sc, args);
    console.log(JSON.stringify(totals));
  },
});
