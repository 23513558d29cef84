import test from 'ava';
import { fixture } from '../tables/support.ts';
import { fileWith, linesIn } from './helpers.ts';

const lines = [...Array.from({ length: 40000 }, (_, n) => `line ${n % 7} ${'é'.repeat(n % 5)}`), 'last'];

for (const [name, ending] of Object.entries({ zstd: 'zst', bzip2: 'bz2' })) {
  const bytes = fixture(`compressed/lines.${ending}`);

  test(`${name} of several blocks and streams is read, under any name`, (t) => {
    t.true(linesIn(fileWith(bytes), { maxBytes: 100 }).join() === lines.join());
  });

  test(`${name} that is cut short or damaged is refused`, (t) => {
    for (const length of [20, bytes.length >> 1, bytes.length - 1])
      t.throws(() => linesIn(fileWith(bytes.subarray(0, length))), {
        message: new RegExp(`is a ${name} file that is cut short`),
      });
    const small = fixture(`compressed/shops.${ending}`);
    const whole = linesIn(fileWith(small));
    for (let at = 12; at < small.length; at += 3) {
      const damaged = Buffer.from(small);
      damaged[at] ^= 4;
      let read;
      try {
        read = linesIn(fileWith(damaged));
      } catch (error) {
        t.regex(error.message, /damaged|cut short/);
        continue;
      }
      t.deepEqual(read, whole);
    }
  });
}
