@inline function upperHalf(value: f64): f64 {
  const spread = value * 134217729.0; // 2^27 + 1
  return spread - (spread - value);
}

/** Exactly what `a * b` loses by rounding (Dekker, 1971): the halves of two doubles multiply without any. */
export function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
