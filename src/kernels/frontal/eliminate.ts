// Gaussian elimination in a front of order m, a panel of columns at a time.
import { at, get, getInt, madd, set, setInt } from "../common/access";
import { addProduct } from "../gemm/vector-product";
import { imagOf, invert, sizeOf, storeProduct } from "./entry";

/** A pivot must be at least this fraction of the largest entry of its column. */
const THRESHOLD: f64 = 0.1;
/** The most that one symmetric step may add to an entry. Equilibrated definite matrices stay far below it. */
const GROWTH_LIMIT: f64 = 256;
/** Below this, a reciprocal is in danger of overflow. */
const LEAST_PIVOT: f64 = 1e-290;

/** y −= (re + i·im)·x, in one pass over both planes. */
function subtractComplexMultiple(rows: i32, re: f64, im: f64, x: usize, y: usize, plane: usize): void {
  const minusRe = f64x2.splat(-re);
  const plusIm = f64x2.splat(im);
  const minusIm = f64x2.splat(-im);
  for (const end = at(y, rows & ~1); y < end; x += 16, y += 16) {
    const xRe = v128.load(x);
    const xIm = v128.load(x + plane);
    v128.store(y, madd(madd(v128.load(y), minusRe, xRe), plusIm, xIm));
    v128.store(y + plane, madd(madd(v128.load(y + plane), minusRe, xIm), minusIm, xRe));
  }
  if (rows & 1) {
    set(y, 0, get(y, 0) - re * get(x, 0) + im * get(x + plane, 0));
    set(y + plane, 0, get(y + plane, 0) - re * get(x + plane, 0) - im * get(x, 0));
  }
}

/** y −= A·x for `count` columns of A. All three are parts of one front. */
export function subtractProduct(rows: i32, count: i32, a: usize, m: i32, x: usize, y: usize, plane: usize): void {
  if (!plane) return addProduct(rows, count, -1, a, m, x, 1, y);
  for (let t = 0; t < count; t++) subtractComplexMultiple(rows, get(x, t), get(x + plane, t), at(a, t * m), y, plane);
}

/** The index of the largest entry from `first` up to `end`, of which there must be one. */
function largestIn(column: usize, plane: usize, first: i32, end: i32): i32 {
  let largest: f64 = 0;
  let index = first;
  for (let i = first; i < end; i++) {
    const size = sizeOf(at(column, i), plane);
    if (size > largest) {
      largest = size;
      index = i;
    }
  }
  return index;
}

function swapRuns(count: i32, x: usize, y: usize, step: i32): void {
  for (let p = 0; p < count * step; p += step) {
    const kept = get(x, p);
    set(x, p, get(y, p));
    set(y, p, kept);
  }
}

/** Swaps two lines and their labels. Line i starts at entry i·across, and its entries are `along` apart. */
function swapLines(front: usize, plane: usize, m: i32, i: i32, j: i32, across: i32, along: i32, labels: usize): void {
  if (i == j) return;
  swapRuns(m, at(front, i * across), at(front, j * across), along);
  if (plane) swapRuns(m, at(front + plane, i * across), at(front + plane, j * across), along);
  const label = getInt(labels, i);
  setInt(labels, i, getInt(labels, j));
  setInt(labels, j, label);
}

/** Replaces pivot k by its reciprocal, and the entries below it by the multipliers. */
function formMultipliers(front: usize, plane: usize, m: i32, k: i32): void {
  const pivot = at(front, k + k * m);
  invert(pivot, plane);
  const re = load<f64>(pivot);
  const im = imagOf(pivot, plane);
  for (let i = 1; i < m - k; i++) storeProduct(re, im, at(pivot, i), plane, at(pivot, i), plane);
}

/** Applies the pivots from `first` up to `last` to the columns from `start` up to `end`, below the pivot rows. */
export function updateColumns(
  front: usize,
  plane: usize,
  m: i32,
  first: i32,
  last: i32,
  start: i32,
  end: i32,
  lowerOnly: bool,
): void {
  for (let j = start; j < end; j++) {
    const top = lowerOnly ? j : last;
    const column = at(front, j * m);
    subtractProduct(m - top, last - first, at(front, top + first * m), m, at(column, first), at(column, top), plane);
  }
}

/**
 * Eliminates what it safely can of the columns from `k` up to `end`, with pivots from the first `summed` rows, and
 * moves the others to the panel's end. Returns the new count of pivots, or −1 if a column is zero.
 */
export function eliminatePanel(
  front: usize,
  plane: usize,
  m: i32,
  summed: i32,
  k: i32,
  end: i32,
  rows: usize,
  cols: usize,
): i32 {
  for (let j = k; j < end; j++) {
    const column = at(front, j * m);
    const largest = sizeOf(at(column, largestIn(column, plane, k, m)), plane);
    if (!(largest > LEAST_PIVOT)) return -1;
    // The diagonal comes first: it keeps the structure that the ordering planned for.
    const i = sizeOf(at(column, j), plane) >= THRESHOLD * largest ? j : largestIn(column, plane, k, summed);
    if (sizeOf(at(column, i), plane) < THRESHOLD * largest) continue;
    swapLines(front, plane, m, k, j, m, 1, cols);
    swapLines(front, plane, m, k, i, 1, m, rows);
    formMultipliers(front, plane, m, k);
    updateColumns(front, plane, m, k, k + 1, k + 1, end, false);
    k++;
  }
  return k;
}

/** Turns the pivot rows from `first` up to `last` into rows of U, in the columns from `start` on. */
export function finishPivotRows(front: usize, plane: usize, m: i32, first: i32, last: i32, start: i32): void {
  for (let j = start; j < m; j++) {
    for (let t = first; t < last - 1; t++) {
      const known = at(front, t + j * m);
      subtractProduct(last - t - 1, 1, at(front, t + 1 + t * m), m, known, known + 8, plane);
    }
  }
}

/**
 * Eliminates the columns from `first` up to `end` of a symmetric front, of which only the lower triangle is read, on
 * the diagonal and in order. False if a pivot is too small for that to be stable.
 */
export function eliminateSymmetricPanel(front: usize, plane: usize, m: i32, first: i32, end: i32): bool {
  for (let k = first; k < end; k++) {
    updateColumns(front, plane, m, first, k, k, k + 1, true);
    const column = at(front, k * m);
    const pivot = sizeOf(at(column, k), plane);
    const largest = sizeOf(at(column, largestIn(column, plane, k, m)), plane);
    if (!(pivot > LEAST_PIVOT && largest * largest <= GROWTH_LIMIT * pivot)) return false;
    for (let i = k + 1; i < m; i++) set(front, k + i * m, get(column, i));
    if (plane) for (let i = k + 1; i < m; i++) set(front + plane, k + i * m, get(column + plane, i));
    formMultipliers(front, plane, m, k);
  }
  return true;
}
