// The small, unblocked ends of the real dense factorizations.
import { at, get, getInt, madd, set, setInt } from "../common/access";
import { axpyColumn, dotColumn } from "../common/columns";

/** Exchanges rows k and pivots[k], for k from `first` up to `last`, or in reverse order to undo that. */
export function swapRows(cols: i32, a: usize, ld: i32, pivots: usize, first: i32, last: i32, undo: bool): void {
  for (let j = 0; j < cols; j++, a = at(a, ld)) {
    for (let step = first; step < last; step++) {
      const k = undo ? first + last - 1 - step : step;
      const other = getInt(pivots, k);
      const held = get(a, k);
      set(a, k, get(a, other));
      set(a, other, held);
    }
  }
}

/** The row of the largest entry of a column, from `first` on, stored in pivots[first]. */
export function choosePivot(first: i32, rows: i32, re: usize, im: usize, pivots: usize): void {
  let largest: f64 = -1;
  setInt(pivots, first, first);
  for (let i = first; i < rows; i++) {
    const size = abs(get(re, i)) + (im ? abs(get(im, i)) : 0);
    if (size > largest) {
      largest = size;
      setInt(pivots, first, i);
    }
  }
}

/** Solves T·x = b or Tᵀ·x = b in place for each column of b, with T triangular of order n. */
export function substitute(
  n: i32,
  t: usize,
  ldt: i32,
  lower: bool,
  transposed: bool,
  unit: bool,
  cols: i32,
  b: usize,
  ldb: i32,
): void {
  for (let j = 0; j < cols; j++, b = at(b, ldb)) {
    for (let step = 0; step < n; step++) {
      const k = lower != transposed ? step : n - 1 - step;
      const column = at(t, k * ldt);
      const first = lower ? k + 1 : 0;
      const length = lower ? n - first : k;
      let x = get(b, k);
      if (transposed) x -= dotColumn(length, at(column, first), at(b, first));
      if (!unit) x /= get(column, k);
      set(b, k, x);
      if (!transposed) axpyColumn(length, -x, at(column, first), at(b, first));
    }
  }
}

/** (x, y) ← (c·x + s·y, c·y − s·x) */
export function rotateColumns(n: i32, x: usize, y: usize, c: f64, s: f64): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  const minusSine = f64x2.splat(-s);
  for (const end = at(x, n & ~1); x < end; x += 16, y += 16) {
    const p = v128.load(x);
    const q = v128.load(y);
    v128.store(x, madd(f64x2.mul(cosine, p), sine, q));
    v128.store(y, madd(f64x2.mul(cosine, q), minusSine, p));
  }
  if (n & 1) {
    const p = load<f64>(x);
    store<f64>(x, c * p + s * load<f64>(y));
    store<f64>(y, c * load<f64>(y) - s * p);
  }
}
