// The leaves of the recursive triangular solver. They work on tiles: small complex matrices, column by column with a
// fixed leading dimension, ordered so that substitution runs from the first row and column to the last.
import { get, getInt, set } from "../common/access";
import { dot, entry, pair, reciprocal, squaredSize, times } from "./complex";

const TILE = 16;

export function tileOrder(): i32 {
  return TILE;
}

function planarEntry(re: usize, im: usize, imagSign: f64, index: i32): v128 {
  return pair(get(re, index), im ? imagSign * get(im, index) : 0);
}

/** Copies planes, with strides that may be negative, into a tile. */
export function gather(m: i32, n: i32, re: usize, im: usize, imagSign: f64, down: i32, across: i32, tile: usize): void {
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      v128.store(entry(tile, i + j * TILE), planarEntry(re, im, imagSign, i * down + j * across));
    }
  }
}

export function scatter(m: i32, n: i32, re: usize, im: usize, down: i32, across: i32, tile: usize): void {
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      const source = entry(tile, i + j * TILE);
      set(re, i * down + j * across, load<f64>(source));
      if (im) set(im, i * down + j * across, load<f64>(source, 8));
    }
  }
}

/** Applies to the tile's m rows (or columns) a matrix that is the identity but for 2×2 diagonal blocks. */
export function mixPairs(
  m: i32,
  n: i32,
  re: usize,
  im: usize,
  imagSign: f64,
  down: i32,
  across: i32,
  tile: usize,
  ofColumns: bool,
): void {
  const partner = ofColumns ? TILE : 1;
  const step = ofColumns ? 1 : TILE;
  for (let i = 0; i + 1 < m; i++) {
    const corner = i * (down + across);
    const u12 = planarEntry(re, im, imagSign, corner + across);
    if (!v128.any_true(f64x2.ne(u12, f64x2.splat(0)))) continue;
    const u11 = planarEntry(re, im, imagSign, corner);
    const u21 = planarEntry(re, im, imagSign, corner + down);
    const u22 = planarEntry(re, im, imagSign, corner + down + across);
    for (let j = 0, p = entry(tile, i * partner); j < n; j++, p = entry(p, step)) {
      const x = v128.load(p);
      const y = v128.load(entry(p, partner));
      v128.store(p, f64x2.add(times(x, u11), times(y, u12)));
      v128.store(entry(p, partner), f64x2.add(times(x, u21), times(y, u22)));
    }
    i++;
  }
}

// A term is weight·L·X·Rᵀ in one equation, with L and R lower triangular and stored row by row. Its record is the
// weight and then these integers; a factor at address 0 is the identity.
const TERM_BYTES = 32;
const EQUATION = 4;
const UNKNOWN = 5;
const LEFT = 6;
const RIGHT = 7;

function diagonalOf(factor: usize, i: i32): v128 {
  return factor ? v128.load(entry(factor, i * (TILE + 1))) : f64x2(1, 0);
}

/** Overwrites f and g by the solution of a 2×2 system, stored row by row, with partial pivoting. */
function solvePair(matrix: usize, f: usize, g: usize): void {
  const sizes = f64x2.gt(squaredSize(v128.load(matrix, 32)), squaredSize(v128.load(matrix)));
  const swap = v128.any_true(sizes);
  const top = swap ? matrix + 32 : matrix;
  const bottom = swap ? matrix : matrix + 32;
  const topSide = v128.load(swap ? g : f);
  const inverse = reciprocal(v128.load(top));
  const multiplier = times(v128.load(bottom), inverse);
  const pivot = f64x2.sub(v128.load(bottom, 16), times(multiplier, v128.load(top, 16)));
  const second = times(f64x2.sub(v128.load(swap ? f : g), times(multiplier, topSide)), reciprocal(pivot));
  v128.store(f, times(f64x2.sub(topSide, times(second, v128.load(top, 16))), inverse));
  v128.store(g, second);
}

/**
 * Overwrites the right-hand sides, in one or two consecutive tiles, by the unknowns. `work` is a tile. The flags say
 * that the factors on that side have entries off the diagonal.
 */
export function substitute(
  m: i32,
  n: i32,
  terms: usize,
  termCount: i32,
  tiles: usize,
  tileCount: i32,
  leftReaches: bool,
  rightReaches: bool,
  work: usize,
): void {
  const zero = f64x2.splat(0);
  // Column t of `work` holds the current column of X·Rᵀ for term t, and the next one the pivots.
  const pivots = entry(work, termCount * TILE);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      const here = entry(tiles, i + j * TILE);
      v128.store(pivots, zero);
      if (tileCount == 2) for (let k = 1; k < 4; k++) v128.store(entry(pivots, k), zero);

      for (let t = 0, term = terms; t < termCount; t++, term += TERM_BYTES) {
        const left = <usize>getInt(term, LEFT);
        const right = <usize>getInt(term, RIGHT);
        const column = entry(work, t * TILE);
        const row = entry(tiles, getInt(term, UNKNOWN) * TILE * TILE + i);
        let known = right && rightReaches ? dot(j, entry(right, j * TILE), row, TILE) : zero;
        v128.store(entry(column, i), known);
        let coefficient = diagonalOf(right, j);
        if (left) {
          coefficient = right ? times(coefficient, diagonalOf(left, i)) : diagonalOf(left, i);
          if (right) known = times(known, diagonalOf(left, i));
          if (leftReaches) known = f64x2.add(known, dot(i, entry(left, i * TILE), column, 1));
        }
        const side = entry(here, getInt(term, EQUATION) * TILE * TILE);
        const pivot = entry(pivots, 2 * getInt(term, EQUATION) + getInt(term, UNKNOWN));
        v128.store(side, f64x2.sub(v128.load(side), times(known, v128.load(term))));
        v128.store(pivot, f64x2.add(v128.load(pivot), times(coefficient, v128.load(term))));
      }

      if (tileCount == 2) solvePair(pivots, here, entry(here, TILE * TILE));
      else v128.store(here, times(v128.load(here), reciprocal(v128.load(pivots))));

      for (let t = 0, term = terms; t < termCount; t++, term += TERM_BYTES) {
        if (!getInt(term, LEFT)) continue;
        const right = <usize>getInt(term, RIGHT);
        const x = v128.load(entry(here, getInt(term, UNKNOWN) * TILE * TILE));
        const product = entry(work, t * TILE + i);
        v128.store(product, right ? f64x2.add(v128.load(product), times(x, diagonalOf(right, j))) : x);
      }
    }
  }
}
