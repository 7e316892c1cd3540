// Moves entries into a front of order m, and out of it once k pivots have been eliminated.
import { at, get, getInt, set } from "../common/access";
import { imagOf, storeProduct } from "./entry";

/** Shared memory is copied by a call into the runtime, which is slower than this loop for short runs. */
function copyRun(count: i32, source: usize, target: usize): void {
  for (const end = at(target, count & ~1); target < end; source += 16, target += 16) {
    v128.store(target, v128.load(source));
  }
  if (count & 1) store<f64>(target, load<f64>(source));
}

export function copyBytes(bytes: usize, source: usize, target: usize): void {
  for (let p: usize = 0; p < bytes; p += 4) store<i32>(target + p, load<i32>(source + p));
}

/** Adds one plane of the matrix's own entries. A placement is three integers: which value, its row, its column. */
export function addEntries(count: i32, placements: usize, values: usize, front: usize, m: i32): void {
  for (let p = 0; p < count; p++, placements += 12) {
    const index = getInt(placements, 1) + m * getInt(placements, 2);
    set(front, index, get(front, index) + get(values, getInt(placements, 0)));
  }
}

/**
 * Adds one plane of a child's contribution block. Its first `delayed` lines go to the front's lines from `delayedAt`
 * on, and each other line to `offset` plus its entry of `places`.
 */
export function addContribution(
  size: i32,
  block: usize,
  delayed: i32,
  delayedAt: i32,
  places: usize,
  offset: i32,
  front: usize,
  m: i32,
  lowerOnly: bool,
): void {
  for (let j = 0; j < size; j++) {
    const column = at(front, m * (j < delayed ? delayedAt + j : offset + getInt(places, j - delayed)));
    for (let i = 0; i < delayed; i++, block += 8) {
      set(column, delayedAt + i, get(column, delayedAt + i) + load<f64>(block));
    }
    const below = at(column, offset);
    for (let i = lowerOnly ? j : 0; i < size - delayed; i++, block += 8) {
      const target = at(below, getInt(places, i));
      store<f64>(target, load<f64>(target) + load<f64>(block));
    }
  }
}

/** Packs one plane of the Schur complement, or of its lower triangle, column after column. */
export function keepContribution(front: usize, m: i32, k: i32, block: usize, lowerOnly: bool): void {
  for (let j = k; j < m; j++) {
    const first = lowerOnly ? j : k;
    copyRun(m - first, at(front, first + j * m), block);
    block = at(block, m - first);
  }
}

/** The m×k panel of L, with the reciprocals of the pivots on its diagonal. */
export function keepLower(front: usize, plane: usize, m: i32, k: i32, panel: usize): void {
  copyRun(m * k, front, panel);
  if (plane) copyRun(m * k, front + plane, at(panel, m * k));
}

/** The pivot rows, divided by their pivots and transposed, so that they have the same form as the panel of L. */
export function keepUpper(front: usize, plane: usize, m: i32, k: i32, panel: usize): void {
  const panelPlane = at(0, m * k);
  for (let t = 0; t < k; t++, panel = at(panel, m)) {
    const reciprocal = at(front, t + t * m);
    const re = load<f64>(reciprocal);
    const im = imagOf(reciprocal, plane);
    storeProduct(1, 0, reciprocal, plane, at(panel, t), panelPlane);
    for (let j = t + 1; j < m; j++) storeProduct(re, im, at(front, t + j * m), plane, at(panel, j), panelPlane);
  }
}
