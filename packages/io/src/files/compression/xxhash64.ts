// XXH64 with the seed 0, the checksum of zstd. The libraries that have it start asynchronously, or cannot stream.
const [P1, P2, P3, P4, P5] = [
  0x9e3779b185ebca87n,
  0xc2b2ae3d27d4eb4fn,
  0x165667b19e3779f9n,
  0x85ebca77c2b2ae63n,
  0x27d4eb2f165667c5n,
];
const STRIPE_BYTES = 32;

const u64 = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => u64((value << bits) | (value >> (64n - bits)));
const round = (lane: bigint, input: bigint): bigint => u64(rotate(u64(lane + input * P2), 31n) * P1);

/** `round` over whole stripes. With literal constants and `asUintN` at each step, V8 keeps the values in registers. */
function mixStripes(lanes: BigUint64Array, words: BigUint64Array): void {
  for (let i = 0; i < words.length; i++) {
    const sum = BigInt.asUintN(64, lanes[i & 3] + BigInt.asUintN(64, words[i] * 0xc2b2ae3d27d4eb4fn));
    const rotated = BigInt.asUintN(64, BigInt.asUintN(64, sum << 31n) | (sum >> 33n));
    lanes[i & 3] = BigInt.asUintN(64, rotated * 0x9e3779b185ebca87n);
  }
}

export class XxHash64 {
  private readonly lanes = BigUint64Array.of(P1 + P2, P2, 0n, -P1);
  private rest = Buffer.alloc(0);
  private length = 0;

  update(bytes: Uint8Array): void {
    const all = Buffer.allocUnsafeSlow(this.rest.length + bytes.length);
    all.set(bytes, this.rest.copy(all));
    const whole = all.length - (all.length % STRIPE_BYTES);
    mixStripes(this.lanes, new BigUint64Array(all.buffer, 0, whole / 8));
    this.rest = all.subarray(whole);
    this.length += bytes.length;
  }

  low32(): number {
    const { lanes, rest } = this;
    let hash = P5;
    if (this.length >= STRIPE_BYTES) {
      hash = u64([1n, 7n, 12n, 18n].reduce((sum, bits, i) => sum + rotate(lanes[i], bits), 0n));
      for (const lane of lanes) hash = u64((hash ^ round(0n, lane)) * P1 + P4);
    }
    hash = u64(hash + BigInt(this.length));
    let at = 0;
    for (; at + 8 <= rest.length; at += 8)
      hash = u64(rotate(hash ^ round(0n, rest.readBigUInt64LE(at)), 27n) * P1 + P4);
    for (; at + 4 <= rest.length; at += 4)
      hash = u64(rotate(hash ^ u64(BigInt(rest.readUInt32LE(at)) * P1), 23n) * P2 + P3);
    for (; at < rest.length; at++) hash = u64(rotate(hash ^ u64(BigInt(rest[at]) * P5), 11n) * P1);
    hash = u64((hash ^ (hash >> 33n)) * P2);
    hash = u64((hash ^ (hash >> 29n)) * P3);
    return Number(BigInt.asUintN(32, hash ^ (hash >> 32n)));
  }
}
