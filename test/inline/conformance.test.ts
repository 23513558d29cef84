import test from 'ava';
import { Context } from 'kindling';
import { conformance } from '../conformance/suite.ts';

const sc = new Context({ master: 'inline', partitions: 3, memory: '1m' });
conformance(test, () => sc, { cases: 25, seed: 401 });
test.after.always(() => sc.stop());
