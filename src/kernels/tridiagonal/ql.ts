// The implicit QL iteration with Wilkinson's shift on a symmetric tridiagonal matrix: diagonal d, off-diagonal e.
import { at, get, madd, set } from "../common/access";

/** After this many sweeps, rounding level of the whole matrix is small enough: steep grading can swallow the shifts. */
const PATIENCE = 20;
const MOST_SWEEPS = 300;
/** Negligible in any case, since the caller has scaled the matrix to a norm near 1. Its square is still normal. */
const TINY: f64 = 1e-150;

/** (x, y) ← (c·x − s·y, s·x + c·y) */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    const first = v128.load(x);
    const second = v128.load(y);
    v128.store(x, f64x2.sub(f64x2.mul(cosine, first), f64x2.mul(sine, second)));
    v128.store(y, madd(f64x2.mul(sine, first), cosine, second));
  }
  if (!(n & 1)) return;
  const last = load<f64>(x);
  store<f64>(x, c * last - s * load<f64>(y));
  store<f64>(y, s * last + c * load<f64>(y));
}

function hypot(x: f64, y: f64): f64 {
  const squares = x * x + y * y;
  return squares > 1e-280 && squares < 1e280 ? sqrt(squares) : Math.hypot(x, y);
}

function isNegligible(d: usize, e: usize, k: i32, floor: f64): bool {
  return abs(get(e, k)) <= floor + 0.5 * f64.EPSILON * (abs(get(d, k)) + abs(get(d, k + 1)));
}

/** Chases one bulge from row `last` up to row `first`. */
function sweep(first: i32, last: i32, d: usize, e: usize, z: usize, rows: i32, ld: i32): void {
  const slope = (get(d, first + 1) - get(d, first)) / (2 * get(e, first));
  const shift = get(d, first) - get(e, first) / (slope + copysign(hypot(slope, 1), slope));
  let pivot = get(d, last) - shift;
  let c: f64 = 1;
  let s: f64 = 1;
  // What the previous rotation has moved from d[k + 1] to d[k + 2].
  let moved: f64 = 0;
  for (let k = last - 1; k >= first; k--) {
    const bulge = s * get(e, k);
    const coupling = c * get(e, k);
    const length = hypot(bulge, pivot);
    if (k + 1 < last) set(e, k + 1, length);
    c = length == 0 ? 1 : pivot / length;
    s = length == 0 ? 0 : bulge / length;
    const lower = get(d, k + 1) - moved;
    const mixed = (get(d, k) - lower) * s + 2 * c * coupling;
    moved = s * mixed;
    set(d, k + 1, lower + moved);
    pivot = c * mixed - coupling;
    if (rows > 0) rotate(rows, c, s, at(z, k * ld), at(z, (k + 1) * ld));
  }
  set(d, first, get(d, first) - moved);
  set(e, first, pivot);
}

/** Iterates until d[first] is an eigenvalue, rotating the columns of z alike. Returns false on giving up. */
export function isolateEigenvalue(n: i32, first: i32, d: usize, e: usize, z: usize, rows: i32, ld: i32): bool {
  for (let count = 0; count < MOST_SWEEPS; count++) {
    const floor = count < PATIENCE ? TINY : f64.EPSILON;
    let last = first;
    while (last < n - 1 && !isNegligible(d, e, last, floor)) last++;
    if (last == first) return true;
    if (last < n - 1) set(e, last, 0);
    sweep(first, last, d, e, z, rows, ld);
  }
  return false;
}
