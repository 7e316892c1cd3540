// Products of one real plane of a compressed-column matrix S, with `count` columns, and a dense matrix x.
import { at, get, getInt, madd, set } from "../common/access";
import { axpyColumn } from "../common/columns";

/** y += alpha·S·x, or alpha·Sᵀ·x, for `width` columns of x. */
export function sparseTimesDense(
  count: i32,
  starts: usize,
  indices: usize,
  values: usize,
  transposed: bool,
  width: i32,
  alpha: f64,
  x: usize,
  ldx: i32,
  y: usize,
  ldy: i32,
): void {
  for (let column = 0; column < width; column++, x = at(x, ldx), y = at(y, ldy)) {
    for (let j = 0, p = 0; j < count; j++) {
      const end = getInt(starts, j + 1);
      if (transposed) {
        let sum: f64 = 0;
        for (; p < end; p++) sum += get(values, p) * get(x, getInt(indices, p));
        set(y, j, get(y, j) + alpha * sum);
      } else {
        const factor = alpha * get(x, j);
        for (; p < end; p++) {
          const i = getInt(indices, p);
          set(y, i, get(y, i) + factor * get(values, p));
        }
      }
    }
  }
}

/** y += alpha·x·S, or alpha·x·Sᵀ, for x of `height` rows. */
export function denseTimesSparse(
  count: i32,
  starts: usize,
  indices: usize,
  values: usize,
  transposed: bool,
  height: i32,
  alpha: f64,
  x: usize,
  ldx: i32,
  y: usize,
  ldy: i32,
): void {
  for (let j = 0, p = 0; j < count; j++) {
    for (const end = getInt(starts, j + 1); p < end; p++) {
      const i = getInt(indices, p);
      axpyColumn(height, alpha * get(values, p), at(x, (transposed ? j : i) * ldx), at(y, (transposed ? i : j) * ldy));
    }
  }
}

function addDiagonal(length: i32, alpha: f64, diagonal: usize, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (const end = at(y, length & ~3); y < end; diagonal += 32, x += 32, y += 32) {
    v128.store(y, madd(v128.load(y), a, f64x2.mul(v128.load(diagonal), v128.load(x))));
    v128.store(y, madd(v128.load(y, 16), a, f64x2.mul(v128.load(diagonal, 16), v128.load(x, 16))), 16);
  }
  for (let i = 0; i < (length & 3); i++) set(y, i, get(y, i) + alpha * (get(diagonal, i) * get(x, i)));
}

/**
 * y += alpha·S·x, or alpha·Sᵀ·x, for a square S of order n stored by diagonals, which unlike columns suit SIMD.
 * Column d of `values` holds the diagonal with column − row = offsets[d], from its first entry on.
 */
export function diagonalsTimesDense(
  n: i32,
  count: i32,
  offsets: usize,
  values: usize,
  transposed: bool,
  width: i32,
  alpha: f64,
  x: usize,
  ldx: i32,
  y: usize,
  ldy: i32,
): void {
  for (let column = 0; column < width; column++, x = at(x, ldx), y = at(y, ldy)) {
    for (let d = 0; d < count; d++) {
      const offset = transposed ? -getInt(offsets, d) : getInt(offsets, d);
      addDiagonal(n - abs(offset), alpha, at(values, d * n), at(x, max(offset, 0)), at(y, max(-offset, 0)));
    }
  }
}
