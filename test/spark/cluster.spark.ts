// One cluster for all the tests that need one. An application takes seconds to start, so most share one context.
import test from 'ava';
import { Context } from 'kindling';
import { startCluster } from '../../packages/bench/src/cluster/index.ts';
import { conformance } from '../conformance/suite.ts';
import { tempFolder } from '../support/command.ts';
import { commandTests } from './command.ts';
import { engineTests, lostWorkerTest, noCoresTest } from './engine.ts';
import { featureTests } from './features.ts';
import { hdfsTests } from './hdfs.ts';
import { jobTests } from './jobs.ts';
import { CONF, eventLogIn } from './support.ts';

const shared = { cluster: undefined, sc: undefined, local: undefined, events: tempFolder() };

test.before(async () => {
  shared.cluster = await startCluster({ hdfs: true });
  Object.assign(process.env, shared.cluster.env);
  shared.sc = new Context({ master: shared.cluster.master, conf: { ...CONF, ...eventLogIn(shared.events) } });
  shared.local = new Context();
  for (const sc of [shared.sc, shared.local]) sc.on(() => {}); // Keeps notices off the screen.
});

test.after.always(async () => {
  await Promise.all([shared.sc?.stop(), shared.local?.stop()]);
  await shared.cluster?.stop();
});

conformance(test, () => shared.sc, { cases: 8 });
engineTests(test, shared);
hdfsTests(test, shared);
jobTests(test, shared);
featureTests(test, shared);
noCoresTest(test, shared);
lostWorkerTest(test, shared);
commandTests(test, shared);
