// Keys of any kind as text, from which a hash and a size follow.
const spellBigints = (_: string, value: unknown): unknown => (typeof value === 'bigint' ? `${value}` : value);
const textOf = (key: unknown): string => (typeof key === 'object' ? JSON.stringify(key, spellBigints) : String(key));

function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** A vertex's place in an order that looks random and changes with each round, but is the same in every task. */
export function priorityOf(key: unknown, round: number): number {
  let hash = mix(round + 1);
  if (typeof key === 'number' && (key | 0) === key) return mix(hash ^ key);
  const text = textOf(key);
  for (let i = 0; i < text.length; i++) hash = mix(hash + text.charCodeAt(i));
  return hash;
}

/** About how much memory `componentsInMemory` needs for one end of an edge. */
export function bytesToHold(key: unknown): number {
  if (typeof key === 'number') return 48;
  return typeof key === 'string' ? 64 + 2 * key.length : 128 + 4 * textOf(key).length;
}
