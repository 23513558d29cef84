// Cuts words into trigrams. A word is padded with `_`, which no plain word holds, so that no term has a space in it.
import { Buffer } from '../../../kernels/buffer';
import { byteAt, LINE_FEED, put, SPACE } from '../../../kernels/characters';
import { Query, setQuery } from './dictionary';

const PAD: u32 = 0x5f;
const LONG_TEXT: usize = 2048;

/** Adds a query for each trigram of the words from `at` to the next line feed or, in a long text, to a space. Gives where. */
export function cutTrigrams(at: usize, queries: Buffer, scratch: Buffer): usize {
  let stop = at;
  while (byteAt(stop) != LINE_FEED && (stop - at < LONG_TEXT || byteAt(stop) != SPACE)) stop++;
  let first = scratch.reserve(2 * (stop - at) + 4);
  const end = padWords(first, at, stop);

  let second = first + 1;
  for (let third = second + 1, next: usize = 0; third < end; first = second, second = third, third = next) {
    next = third + bytesOfCharacter(byteAt(third));
    const isBetweenWords = byteAt(second) == PAD && byteAt(third) == PAD;
    if (!isBetweenWords) setQuery(changetype<Query>(queries.append(offsetof<Query>())), first, <u32>(next - first));
  }
  return stop;
}

/** Writes `blue heron` as `__blue__heron__`, and gives its end. */
function padWords(to: usize, at: usize, end: usize): usize {
  to = put(put(to, PAD), PAD);
  for (; at <= end; at++) {
    if (byteAt(at) > SPACE) to = put(to, byteAt(at));
    else if (byteAt(to - 1) != PAD) to = put(put(to, PAD), PAD);
  }
  return to;
}

@inline function bytesOfCharacter(lead: u32): u32 {
  return max<u32>(1, clz(~(lead << 24)));
}
