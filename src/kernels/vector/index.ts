// Entry-by-entry work on one real plane of a column-major matrix.
import { at, get, laneSum, madd, set } from "../common/access";
import { axpyColumn, dotColumn } from "../common/columns";

export function clear(address: usize, bytes: usize): void {
  memory.fill(address, 0, bytes);
}

/** y ← alpha·x, without reading y. */
function scaleColumn(n: i32, alpha: f64, x: usize, y: usize): void {
  const a = f64x2.splat(alpha);
  for (const end = at(y, n & ~3); y < end; x += 32, y += 32) {
    v128.store(y, f64x2.mul(a, v128.load(x)));
    v128.store(y, f64x2.mul(a, v128.load(x, 16)), 16);
  }
  for (const end = at(y, n & 3); y < end; x += 8, y += 8) store<f64>(y, alpha * load<f64>(x));
}

function axpbyColumn(n: i32, alpha: f64, x: usize, beta: f64, y: usize): void {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  for (const end = at(y, n & ~3); y < end; x += 32, y += 32) {
    v128.store(y, madd(f64x2.mul(b, v128.load(y)), a, v128.load(x)));
    v128.store(y, madd(f64x2.mul(b, v128.load(y, 16)), a, v128.load(x, 16)), 16);
  }
  for (const end = at(y, n & 3); y < end; x += 8, y += 8) store<f64>(y, alpha * load<f64>(x) + beta * load<f64>(y));
}

/** y ← alpha·x + beta·y. An operand with a zero factor is not read, so it may hold anything. */
export function axpby(rows: i32, cols: i32, alpha: f64, x: usize, ldx: i32, beta: f64, y: usize, ldy: i32): void {
  for (let j = 0; j < cols; j++, x = at(x, ldx), y = at(y, ldy)) {
    if (alpha == 0) {
      if (beta == 0) memory.fill(y, 0, (<usize>rows) << 3);
      else if (beta != 1) scaleColumn(rows, beta, y, y);
    } else if (beta == 0) scaleColumn(rows, alpha, x, y);
    else if (beta == 1) axpyColumn(rows, alpha, x, y);
    else axpbyColumn(rows, alpha, x, beta, y);
  }
}

/** (re + i·im) ← (a + i·b)·(re + i·im) */
export function scaleComplex(rows: i32, cols: i32, a: f64, b: f64, re: usize, im: usize, ld: i32): void {
  for (let j = 0; j < cols; j++, re = at(re, ld), im = at(im, ld)) {
    for (let i = 0; i < rows; i++) {
      const x = get(re, i);
      const y = get(im, i);
      set(re, i, a * x - b * y);
      set(im, i, a * y + b * x);
    }
  }
}

export function dot(rows: i32, cols: i32, x: usize, ldx: i32, y: usize, ldy: i32): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < cols; j++, x = at(x, ldx), y = at(y, ldy)) sum += dotColumn(rows, x, y);
  return sum;
}

/** Σ(scale·x)² */
export function scaledSquares(rows: i32, cols: i32, scale: f64, x: usize, ld: i32): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < cols; j++, x = at(x, ld)) {
    for (let i = 0; i < rows; i++) {
      const value = scale * get(x, i);
      sum += value * value;
    }
  }
  return sum;
}

/** NaN if any entry is. */
export function maxAbs(rows: i32, cols: i32, x: usize, ld: i32): f64 {
  let largest = f64x2.splat(0);
  let unordered = i64x2.splat(0);
  for (let j = 0; j < cols; j++, x = at(x, ld)) {
    for (let i = 0; i < rows; i += 2) {
      const sizes = f64x2.abs(i + 1 < rows ? v128.load(at(x, i)) : v128.load64_zero(at(x, i)));
      largest = f64x2.pmax(largest, sizes);
      unordered = v128.or(unordered, f64x2.ne(sizes, sizes));
    }
  }
  return v128.any_true(unordered) ? NaN : max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

/** Adds the moduli of a column's entries to `rowSums`, and returns their sum. */
export function addModuli(rows: i32, x: usize, rowSums: usize): f64 {
  let sum = f64x2.splat(0);
  for (const end = at(x, rows & ~1); x < end; x += 16, rowSums += 16) {
    const sizes = f64x2.abs(v128.load(x));
    sum = f64x2.add(sum, sizes);
    v128.store(rowSums, f64x2.add(v128.load(rowSums), sizes));
  }
  if (!(rows & 1)) return laneSum(sum);
  set(rowSums, 0, get(rowSums, 0) + abs(get(x, 0)));
  return laneSum(sum) + abs(get(x, 0));
}

/** y ← alpha·xᵀ for a rows×cols x, in strips that keep both sides in the cache. */
export function transpose(rows: i32, cols: i32, alpha: f64, x: usize, ldx: i32, y: usize, ldy: i32): void {
  for (let first = 0; first < cols; first += 8) {
    const last = min(first + 8, cols);
    for (let i = 0; i < rows; i++) {
      for (let j = first; j < last; j++) set(y, j + i * ldy, alpha * get(x, i + j * ldx));
    }
  }
}

/** Whether x = alpha·y exactly, with entry (i, j) of y at i·down + j·across. It goes in strips, as `transpose` does. */
export function isMultiple(
  rows: i32,
  cols: i32,
  x: usize,
  ldx: i32,
  alpha: f64,
  y: usize,
  down: i32,
  across: i32,
): bool {
  for (let first = 0; first < cols; first += 8) {
    const last = min(first + 8, cols);
    for (let i = 0; i < rows; i++) {
      for (let j = first; j < last; j++) if (get(x, i + j * ldx) != alpha * get(y, i * down + j * across)) return false;
    }
  }
  return true;
}

/** z += alpha·(x ∘ y). With ldx = 0, x is one column that scales the rows of y. */
export function addEntryProducts(
  rows: i32,
  cols: i32,
  alpha: f64,
  x: usize,
  ldx: i32,
  y: usize,
  ldy: i32,
  z: usize,
  ldz: i32,
): void {
  const a = f64x2.splat(alpha);
  const paired = (<usize>(rows & ~1)) << 3;
  for (let j = 0; j < cols; j++, x = at(x, ldx), y = at(y, ldy), z = at(z, ldz)) {
    for (let p: usize = 0; p < paired; p += 16) {
      v128.store(z + p, madd(v128.load(z + p), a, f64x2.mul(v128.load(x + p), v128.load(y + p))));
    }
    if (rows & 1) set(z, rows - 1, get(z, rows - 1) + alpha * (get(x, rows - 1) * get(y, rows - 1)));
  }
}
