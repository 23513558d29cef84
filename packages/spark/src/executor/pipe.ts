// The executor's end of the conversation with the bridge. It blocks, because a task's reading and writing do.
import { readSync, writevSync } from 'node:fs';
import { decode, encode, type Field, type Fields } from '../messages.ts';

const FROM_BRIDGE = 3;
const TO_BRIDGE = 4;

export function send(message: Field[]): void {
  const pieces = encode(message);
  while (pieces.length > 0) {
    let count = writevSync(TO_BRIDGE, pieces);
    while (pieces.length > 0 && count >= pieces[0].length) count -= pieces.shift()!.length;
    if (count > 0) pieces[0] = pieces[0].subarray(count);
  }
}

/** Ends the process if the executor has gone. */
export function receive(): Fields {
  for (const decoder = decode(); ;) {
    const { done, value } = decoder.next();
    if (done) return value;
    for (let filled = 0, count; filled < value.length; filled += count) {
      count = readSync(FROM_BRIDGE, value, filled, value.length - filled, null);
      if (count === 0) process.exit();
    }
  }
}

export function ask(message: Field[]): Fields {
  send(message);
  return receive();
}
