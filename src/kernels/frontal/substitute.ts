// Solves with the factors L·D·Uᵀ. The unknowns are pairs, one SIMD register each: two real right-hand sides, or one
// complex. Row i of `work` holds `width` pairs. A factor is a table with four integers for each front: its order m,
// its count of pivots k, the address of its m labels, and that of its m×k panel.
import { at, get, getInt, madd, set, setInt, timesI } from "../common/access";
import { imagOf } from "./entry";

const RECORD: usize = 16;

function pairAt(base: usize, index: i32): usize {
  return base + ((<usize>index) << 4);
}

function times(entry: usize, plane: usize, x: v128): v128 {
  const product = f64x2.mul(v128.load64_splat(entry), x);
  return plane ? madd(product, f64x2.splat(imagOf(entry, plane)), timesI(x)) : product;
}

function subtractFrom(pair: usize, x: v128): void {
  v128.store(pair, f64x2.sub(v128.load(pair), x));
}

/** Lists the labels in the order of their elimination, and replaces each by its place in that list. */
export function renumber(fronts: i32, table: usize, order: usize, places: usize): void {
  const end = table + RECORD * fronts;
  for (let record = table, place = 0; record < end; record += RECORD) {
    for (let t = 0; t < getInt(record, 1); t++, place++) {
      const label = getInt(<usize>getInt(record, 2), t);
      setInt(order, place, label);
      setInt(places, label, place);
    }
  }
  for (let record = table; record < end; record += RECORD) {
    const labels = <usize>getInt(record, 2);
    for (let i = 0; i < getInt(record, 0); i++) setInt(labels, i, getInt(places, getInt(labels, i)));
  }
}

/** Scales and permutes the columns x and sign·y into pairs. Without y, its address is 0. */
export function loadPair(
  n: i32,
  order: usize,
  scales: usize,
  x: usize,
  y: usize,
  sign: f64,
  work: usize,
  width: i32,
): void {
  for (let place = 0; place < n; place++, work = pairAt(work, width)) {
    const i = getInt(order, place);
    set(work, 0, get(scales, i) * get(x, i));
    set(work, 1, y ? sign * get(scales, i) * get(y, i) : 0);
  }
}

export function storePair(
  n: i32,
  order: usize,
  scales: usize,
  x: usize,
  y: usize,
  sign: f64,
  work: usize,
  width: i32,
): void {
  for (let place = 0; place < n; place++, work = pairAt(work, width)) {
    const i = getInt(order, place);
    set(x, i, get(scales, i) * get(work, 0));
    if (y) set(y, i, sign * get(scales, i) * get(work, 1));
  }
}

/** Subtracts four columns of one plane, times x0 to x3, from the pairs from `first` up to m. */
function subtractFour(column: usize, m: i32, first: i32, x0: v128, x1: v128, x2: v128, x3: v128, pairs: usize): void {
  const step = at(0, m);
  const end = pairAt(pairs, m);
  for (let entry = at(column, first), pair = pairAt(pairs, first); pair < end; entry += 8, pair += 16) {
    const left = madd(f64x2.mul(x0, v128.load64_splat(entry)), x1, v128.load64_splat(entry + step));
    const right = madd(f64x2.mul(x2, v128.load64_splat(entry + 2 * step)), x3, v128.load64_splat(entry + 3 * step));
    subtractFrom(pair, f64x2.add(left, right));
  }
}

/** Subtracts from the four pairs before `first` the products of their columns with the pairs from there on. */
function subtractFourDots(column: usize, m: i32, first: i32, isImaginary: bool, pairs: usize): void {
  const step = at(0, m);
  const end = pairAt(pairs, m);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let entry = at(column, first), pair = pairAt(pairs, first); pair < end; entry += 8, pair += 16) {
    const x = v128.load(pair);
    s0 = madd(s0, x, v128.load64_splat(entry));
    s1 = madd(s1, x, v128.load64_splat(entry + step));
    s2 = madd(s2, x, v128.load64_splat(entry + 2 * step));
    s3 = madd(s3, x, v128.load64_splat(entry + 3 * step));
  }
  subtractFrom(pairAt(pairs, first - 4), isImaginary ? timesI(s0) : s0);
  subtractFrom(pairAt(pairs, first - 3), isImaginary ? timesI(s1) : s1);
  subtractFrom(pairAt(pairs, first - 2), isImaginary ? timesI(s2) : s2);
  subtractFrom(pairAt(pairs, first - 1), isImaginary ? timesI(s3) : s3);
}

function gather(m: i32, labels: usize, work: usize, width: i32, pairs: usize): void {
  for (let i = 0; i < m; i++) v128.store(pairAt(pairs, i), v128.load(pairAt(work, width * getInt(labels, i))));
}

function scatter(m: i32, labels: usize, work: usize, width: i32, pairs: usize): void {
  for (let i = 0; i < m; i++) v128.store(pairAt(work, width * getInt(labels, i)), v128.load(pairAt(pairs, i)));
}

/** Pivots go in groups of four, and the last few singly: the row at which the group of pivot t ends. */
function groupEnd(t: i32, k: i32, m: i32): i32 {
  return t < (k & ~3) ? (t | 3) + 1 : m;
}

/** One front's share of (L·D)⁻¹ for one column of pairs. */
export function forwardFront(record: usize, isComplex: bool, work: usize, width: i32, pairs: usize): void {
  const m = getInt(record, 0);
  const k = getInt(record, 1);
  const panel = <usize>getInt(record, 3);
  const plane = isComplex ? at(0, m * k) : 0;
  gather(m, <usize>getInt(record, 2), work, width, pairs);
  for (let t = 0; t < k; t++) {
    const x = v128.load(pairAt(pairs, t));
    const end = groupEnd(t, k, m);
    for (let i = t + 1; i < end; i++) subtractFrom(pairAt(pairs, i), times(at(panel, i + t * m), plane, x));
    if ((t & 3) != 3) continue;
    const x0 = v128.load(pairAt(pairs, t - 3));
    const x1 = v128.load(pairAt(pairs, t - 2));
    const x2 = v128.load(pairAt(pairs, t - 1));
    const group = at(panel, (t - 3) * m);
    subtractFour(group, m, end, x0, x1, x2, x, pairs);
    if (plane) subtractFour(group + plane, m, end, timesI(x0), timesI(x1), timesI(x2), timesI(x), pairs);
  }
  for (let t = 0; t < k; t++) {
    v128.store(pairAt(pairs, t), times(at(panel, t + t * m), plane, v128.load(pairAt(pairs, t))));
  }
  scatter(m, <usize>getInt(record, 2), work, width, pairs);
}

/** One front's share of U⁻ᵀ for one column of pairs. */
export function backwardFront(record: usize, isComplex: bool, work: usize, width: i32, pairs: usize): void {
  const m = getInt(record, 0);
  const k = getInt(record, 1);
  const panel = <usize>getInt(record, 3);
  const plane = isComplex ? at(0, m * k) : 0;
  gather(m, <usize>getInt(record, 2), work, width, pairs);
  for (let t = k - 1; t >= 0; t--) {
    const end = groupEnd(t, k, m);
    if ((t & 3) == 3) {
      subtractFourDots(at(panel, (t - 3) * m), m, end, false, pairs);
      if (plane) subtractFourDots(at(panel + plane, (t - 3) * m), m, end, true, pairs);
    }
    let sum = f64x2.splat(0);
    for (let i = t + 1; i < end; i++)
      sum = f64x2.add(sum, times(at(panel, i + t * m), plane, v128.load(pairAt(pairs, i))));
    subtractFrom(pairAt(pairs, t), sum);
  }
  scatter(k, <usize>getInt(record, 2), work, width, pairs);
}

/** `pairs` has room for the largest front. All columns pass a front while its panel is in the cache. */
export function forward(fronts: i32, table: usize, isComplex: bool, work: usize, width: i32, pairs: usize): void {
  for (let s = 0; s < fronts; s++) {
    for (let c = 0; c < width; c++) forwardFront(table + RECORD * s, isComplex, pairAt(work, c), width, pairs);
  }
}

export function backward(fronts: i32, table: usize, isComplex: bool, work: usize, width: i32, pairs: usize): void {
  for (let s = fronts - 1; s >= 0; s--) {
    for (let c = 0; c < width; c++) backwardFront(table + RECORD * s, isComplex, pairAt(work, c), width, pairs);
  }
}
