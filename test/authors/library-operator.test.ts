import test from 'ava';
import { Context } from 'kindling';

const sc = new Context();
test.after.always(() => sc.stop());

const shares = (numbers, weigh) =>
  numbers.context.operator('shares', async () => {
    const total = await numbers.sum();
    return numbers.context.phase('dividing', () => numbers.map((n) => weigh(n) / total));
  });

test('an async operator names the RDDs that it makes after an await, and no others', async (t) => {
  const numbers = sc.range(1, 4);
  const pending = shares(numbers, (n) => n.missing.field);
  const meanwhile = numbers.map(String);
  const error = await t.throwsAsync((await pending).collect());
  t.regex(error.message, /^shares at .*library-operator.test.ts:8 failed/);
  t.regex(meanwhile.toDebugString(), /^\(2\) map at /);
  t.is(numbers.context, sc);
});
