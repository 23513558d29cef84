// The search filters on a rough copy of each vector: scaled to the length SCALE, and rounded to 16-bit integers, of
// which one instruction multiplies eight. Two dimensions make a step. The steps are cut into segments, and after
// each segment stands one more step, with the length of all that is still to come. By Cauchy and Schwarz, the dot
// product so far plus the product of those two lengths is at least the whole dot product.

/** Its square, with room for rounding, fits in an i32. */
const SCALE = 32000.0;
export const SEGMENT_STEPS: u32 = 12;

export let dimensions: u32 = 0;
/** The first segment is longer, since no bound can drop a pair while much of the vectors is still to come. */
export let firstSteps: u32 = 0;
let segments: u32 = 0;
/** With the lengths between the segments. */
export let allSteps: u32 = 0;

export function planSegments(ofDimensions: u32, leastCosine: f64): void {
  dimensions = ofDimensions;
  const steps = (dimensions + 1) / 2;
  // For unrelated vectors, the bound falls as the share that is left, give or take about 1 / √dimensions.
  const shareLeft = leastCosine - 2.2 / sqrt(<f64>dimensions);
  const laterSegments = <u32>max(0, floor((shareLeft * steps) / SEGMENT_STEPS));
  firstSteps = steps - laterSegments * SEGMENT_STEPS;
  segments = 1 + laterSegments;
  allSteps = steps + segments;
}

/** No rough product of two vectors with this cosine is lower: each component is off by at most a half. */
export function leastRoughProduct(cosine: f64): i32 {
  const components = <f64>(dimensions + 1);
  return <i32>floor(cosine * SCALE * SCALE - SCALE * sqrt(components) - components);
}

/** In doubles, in which the product of two floats is exact. */
export function dotProduct(a: usize, b: usize): f64 {
  let sums = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 8 <= dimensions << 2; at += 8) {
    const left = f64x2.promote_low_f32x4(v128.load64_zero(a + at));
    sums = f64x2.add(sums, f64x2.mul(left, f64x2.promote_low_f32x4(v128.load64_zero(b + at))));
  }
  const last = dimensions & 1 ? <f64>load<f32>(a + at) * <f64>load<f32>(b + at) : 0;
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last;
}

/** Writes the rough copy of a vector, a step every `stride` bytes, from the last step back. Gives its squared length. */
export function pack(vector: usize, to: usize, stride: usize): f64 {
  const squaredLength = dotProduct(vector, vector);
  const scale = squaredLength > 0 ? SCALE / sqrt(squaredLength) : 0;
  let squaresToCome = 0.0;
  let dimension = (dimensions + 1) & ~1;
  let at = to + allSteps * stride;
  for (let segment = segments; segment > 0; segment--) {
    store<i32>((at -= stride), <i32>nearest(sqrt(squaresToCome)));
    for (let steps = segment == 1 ? firstSteps : SEGMENT_STEPS; steps > 0; steps--) {
      dimension -= 2;
      const first = scale * load<f32>(vector + (dimension << 2));
      const second = dimension + 1 < dimensions ? scale * load<f32>(vector + (dimension << 2), 4) : 0;
      squaresToCome += first * first + second * second;
      store<i16>((at -= stride), <i32>nearest(first));
      store<i16>(at, <i32>nearest(second), 2);
    }
  }
  return squaredLength;
}
