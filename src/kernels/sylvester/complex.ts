// A complex number is one vector: (real part, imaginary part).
import { swapped, timesI } from "../common/access";

export function entry(base: usize, index: i32): usize {
  return base + ((<usize>index) << 4);
}

export function pair(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

/** u + i·v */
function plusImaginary(u: v128, v: v128): v128 {
  return f64x2.add(u, timesI(v));
}

export function times(a: v128, b: v128): v128 {
  return plusImaginary(f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0)), f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 1)));
}

/** |z|² in both lanes. */
export function squaredSize(z: v128): v128 {
  const squares = f64x2.mul(z, z);
  return f64x2.add(squares, swapped(squares));
}

/** The caller has scaled the system, so the square neither overflows nor, for a pivot that counts, underflows. */
export function reciprocal(z: v128): v128 {
  return f64x2.div(f64x2.mul(z, f64x2(1, -1)), squaredSize(z));
}

/** Σ a[k]·x[k·step] over k < count. */
export function dot(count: i32, a: usize, x: usize, step: i32): v128 {
  let byReal = f64x2.splat(0);
  let byImag = byReal;
  for (const end = entry(a, count); a < end; a += 16, x = entry(x, step)) {
    const value = v128.load(x);
    byReal = f64x2.add(byReal, f64x2.mul(value, v128.load64_splat(a)));
    byImag = f64x2.add(byImag, f64x2.mul(value, v128.load64_splat(a, 8)));
  }
  return plusImaginary(byReal, byImag);
}
