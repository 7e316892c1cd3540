// The eigenproblem of diag(d) + z·zᵀ, with d strictly ascending and no zero in z. The eigenvalues are the roots of the
// secular function f(λ) = 1 + Σ zᵢ²/(dᵢ − λ): one after each pole dᵢ, and before the next.
import { at, get, getInt, laneSum, madd, set } from "../common/access";
import { dotColumn } from "../common/columns";

/** More than bisection alone would need. */
const MOST_STEPS = 400;

/** The sum of the terms first…end − 1 at λ = origin + offset, and its derivative, as two lanes. */
function sumTerms(first: i32, end: i32, d: usize, z: usize, origin: f64, offset: f64): v128 {
  let sum = f64x2.splat(0);
  let slope = sum;
  const origins = f64x2.splat(origin);
  const offsets = f64x2.splat(offset);
  for (let i = first; i < end; i += 2) {
    const isLast = i + 1 == end;
    const poles = isLast ? v128.load64_splat(at(d, i)) : v128.load(at(d, i));
    const weights = isLast ? v128.load64_zero(at(z, i)) : v128.load(at(z, i));
    const ratio = f64x2.div(weights, f64x2.sub(f64x2.sub(poles, origins), offsets));
    sum = madd(sum, weights, ratio);
    slope = madd(slope, ratio, ratio);
  }
  return f64x2.replace_lane(f64x2.splat(laneSum(sum)), 1, laneSum(slope));
}

/** The root between p and q of c + s/(p − x) + t/(q − x), where p or q is 0. */
function modelRoot(c: f64, s: f64, p: f64, t: f64, q: f64): f64 {
  const a = c * (p + q) + s + t;
  const b = s * q + t * p;
  const root = sqrt(abs(a * a - 4 * b * c));
  return a > 0 ? (2 * b) / (a + root) : (a - root) / (2 * c);
}

/**
 * Returns root j, and fills `gaps` with every dᵢ − λ. The root is sought as an offset from its nearer pole, which
 * keeps the gaps accurate however small they are. Each step models the poles on either side by the nearest one,
 * matching value and slope (Ren-Cang Li's "middle way", 1994), and bisects if that leaves the bracket.
 */
export function secularRoot(n: i32, j: i32, d: usize, z: usize, gaps: usize): f64 {
  const isLast = j == n - 1;
  const width = isLast ? 2 * dotColumn(n, z, z) : get(d, j + 1) - get(d, j);
  let origin = get(d, j);
  let low: f64 = 0;
  let high = width;
  let offset = width / 2;
  for (let step = 0; step < MOST_STEPS; step++) {
    const left = sumTerms(0, j + 1, d, z, origin, offset);
    const right = sumTerms(j + 1, n, d, z, origin, offset);
    const f = 1 + f64x2.extract_lane(left, 0) + f64x2.extract_lane(right, 0);
    if (abs(f) <= f64.EPSILON * (1 - f64x2.extract_lane(left, 0) + f64x2.extract_lane(right, 0))) break;
    if (step == 0 && f < 0 && !isLast) {
      origin = get(d, j + 1);
      offset = -offset;
      high = 0;
    }
    if (f < 0) low = offset;
    else high = offset;

    const p = get(d, j) - origin;
    const q = p + width;
    const leftPull = (p - offset) * f64x2.extract_lane(left, 1);
    const rightPull = (q - offset) * f64x2.extract_lane(right, 1);
    const c = f - leftPull - rightPull;
    const s = (p - offset) * leftPull;
    let next = isLast ? s / c : modelRoot(c, s, p, (q - offset) * rightPull, q);
    if (abs(next - offset) <= 2 * f64.EPSILON * abs(offset)) break;
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (next == low || next == high) break;
    offset = next;
  }
  for (let i = 0; i < n; i++) set(gaps, i, get(d, i) - origin - offset);
  return origin + offset;
}

/**
 * Multiplies root j's factor into each of `products`. Over all roots they become −ẑᵢ², for the ẑ whose exact
 * eigenvalues the computed ones are (Löwner's formula). Vectors built from ẑ are orthogonal (Gu and Eisenstat, 1995).
 */
export function includeRoot(n: i32, j: i32, d: usize, gaps: usize, products: usize): void {
  const pole = get(d, j);
  for (let i = 0; i < n; i++) set(products, i, get(products, i) * (get(gaps, i) / (i == j ? 1 : get(d, i) - pole)));
}

/** Overwrites a root's gaps with its unit eigenvector, entry i going to row `places[i]`. */
export function secularVector(n: i32, z: usize, places: usize, gaps: usize, work: usize): void {
  for (let i = 0; i < n; i++) set(work, i, get(z, i) / get(gaps, i));
  const factor = 1 / sqrt(dotColumn(n, work, work));
  for (let i = 0; i < n; i++) set(gaps, getInt(places, i), factor * get(work, i));
}
