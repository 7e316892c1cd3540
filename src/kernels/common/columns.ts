// Loops over one contiguous run of doubles.
import { at, laneSum, madd } from "./access";

/** y += alpha·x */
export function axpyColumn(n: i32, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (const end = at(y, n & ~3); y < end; x += 32, y += 32) {
    v128.store(y, madd(v128.load(y), a, v128.load(x)));
    v128.store(y, madd(v128.load(y, 16), a, v128.load(x, 16)), 16);
  }
  for (const end = at(y, n & 3); y < end; x += 8, y += 8) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

export function dotColumn(n: i32, x: usize, y: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = at(y, n & ~7); y < end; x += 64, y += 64) {
    s0 = madd(s0, v128.load(x), v128.load(y));
    s1 = madd(s1, v128.load(x, 16), v128.load(y, 16));
    s2 = madd(s2, v128.load(x, 32), v128.load(y, 32));
    s3 = madd(s3, v128.load(x, 48), v128.load(y, 48));
  }
  let sum = laneSum(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (const end = at(y, n & 7); y < end; x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}
