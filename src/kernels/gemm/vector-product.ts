import { at, get, laneSum, madd, set } from "../common/access";
import { axpyColumn, dotColumn } from "../common/columns";

/** y += alpha·A·x, four columns at a time so that y is read once for four. x has stride `step`. */
export function addProduct(rows: i32, cols: i32, alpha: f64, a: usize, ld: i32, x: usize, step: i32, y: usize): void {
  const paired = (<usize>(rows & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= cols; j += 4, a = at(a, 4 * ld)) {
    const a1 = at(a, ld);
    const a2 = at(a1, ld);
    const a3 = at(a2, ld);
    const x0 = f64x2.splat(alpha * get(x, j * step));
    const x1 = f64x2.splat(alpha * get(x, (j + 1) * step));
    const x2 = f64x2.splat(alpha * get(x, (j + 2) * step));
    const x3 = f64x2.splat(alpha * get(x, (j + 3) * step));
    for (let p: usize = 0; p < paired; p += 16) {
      const first = madd(f64x2.mul(x0, v128.load(a + p)), x1, v128.load(a1 + p));
      const second = madd(f64x2.mul(x2, v128.load(a2 + p)), x3, v128.load(a3 + p));
      v128.store(y + p, f64x2.add(v128.load(y + p), f64x2.add(first, second)));
    }
    if (rows & 1) {
      let sum: f64 = 0;
      for (let k = 0; k < 4; k++) sum += get(a, rows - 1 + k * ld) * get(x, (j + k) * step);
      set(y, rows - 1, get(y, rows - 1) + alpha * sum);
    }
  }
  for (; j < cols; j++, a = at(a, ld)) axpyColumn(rows, alpha * get(x, j * step), a, y);
}

/** y += alpha·Aᵀ·x, four columns at a time so that x is read once for four. y has stride `step`. */
export function addTransposedProduct(
  rows: i32,
  cols: i32,
  alpha: f64,
  a: usize,
  ld: i32,
  x: usize,
  y: usize,
  step: i32,
): void {
  const paired = (<usize>(rows & ~1)) << 3;
  let j = 0;
  for (; j + 4 <= cols; j += 4, a = at(a, 4 * ld)) {
    const a1 = at(a, ld);
    const a2 = at(a1, ld);
    const a3 = at(a2, ld);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let p: usize = 0; p < paired; p += 16) {
      const entries = v128.load(x + p);
      s0 = madd(s0, entries, v128.load(a + p));
      s1 = madd(s1, entries, v128.load(a1 + p));
      s2 = madd(s2, entries, v128.load(a2 + p));
      s3 = madd(s3, entries, v128.load(a3 + p));
    }
    if (rows & 1) {
      const last = v128.load64_zero(x + paired);
      s0 = madd(s0, last, v128.load64_zero(a + paired));
      s1 = madd(s1, last, v128.load64_zero(a1 + paired));
      s2 = madd(s2, last, v128.load64_zero(a2 + paired));
      s3 = madd(s3, last, v128.load64_zero(a3 + paired));
    }
    set(y, j * step, get(y, j * step) + alpha * laneSum(s0));
    set(y, (j + 1) * step, get(y, (j + 1) * step) + alpha * laneSum(s1));
    set(y, (j + 2) * step, get(y, (j + 2) * step) + alpha * laneSum(s2));
    set(y, (j + 3) * step, get(y, (j + 3) * step) + alpha * laneSum(s3));
  }
  for (; j < cols; j++, a = at(a, ld)) set(y, j * step, get(y, j * step) + alpha * dotColumn(rows, a, x));
}

/** A += alpha·x·yᵀ. y has stride `step`. */
export function addOuterProduct(
  rows: i32,
  cols: i32,
  alpha: f64,
  x: usize,
  y: usize,
  step: i32,
  a: usize,
  ld: i32,
): void {
  for (let j = 0; j < cols; j++, a = at(a, ld)) axpyColumn(rows, alpha * get(y, j * step), x, a);
}
