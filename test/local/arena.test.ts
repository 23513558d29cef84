import test from 'ava';
import { Arena } from '../../packages/local/src/arena.ts';

const PAGE = 16 * 1024;

test('stretches do not overlap, and freed pages are claimed again', (t) => {
  const arena = Arena.ofSize(4 * PAGE);
  t.deepEqual(arena.claim(1, 1), { start: 0, end: PAGE });
  t.deepEqual(new Arena(arena.memory).claim(PAGE + 1, 2), { start: PAGE, end: 3 * PAGE });
  arena.free(new Set([1]));
  t.is(arena.claim(2 * PAGE, 3), undefined);
  arena.free(new Set([2]));
  t.deepEqual(arena.claim(4 * PAGE, 3), { start: 0, end: 4 * PAGE });
});
