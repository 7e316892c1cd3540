import { at, get, madd, set } from "../common/access";

function addColumn(c: usize, alpha: v128, top: v128, bottom: v128): void {
  v128.store(c, madd(v128.load(c), alpha, top));
  v128.store(c, madd(v128.load(c, 16), alpha, bottom), 16);
}

/** Adds alpha times the leading rows×cols part of a spilled 4×4 tile to c. */
function addSpilled(rows: i32, cols: i32, alpha: f64, tile: usize, c: usize, ldc: i32): void {
  for (let j = 0; j < cols; j++, tile += 32, c = at(c, ldc)) {
    if (rows == 4) addColumn(c, f64x2.splat(alpha), v128.load(tile), v128.load(tile, 16));
    else for (let i = 0; i < rows; i++) set(c, i, get(c, i) + alpha * get(tile, i));
  }
}

/**
 * Multiplies every packed strip of A by one packed strip of B, a 4×4 tile at a time, and adds the product to c times
 * alpha and, when there is one, to c2 times alpha2. Eight accumulators is the most that V8 keeps in registers.
 */
export function multiplyStrip(
  rows: i32,
  cols: i32,
  depth: i32,
  a: usize,
  strip: usize,
  alpha: f64,
  c: usize,
  alpha2: f64,
  c2: usize,
  ldc: i32,
  spill: usize,
): void {
  const end = at(strip, 4 * depth);
  for (let i = 0; i < rows; i += 4) {
    let top0 = f64x2.splat(0);
    let top1 = top0;
    let top2 = top0;
    let top3 = top0;
    let bottom0 = top0;
    let bottom1 = top0;
    let bottom2 = top0;
    let bottom3 = top0;
    let b = strip;
    do {
      const top = v128.load(a);
      const bottom = v128.load(a, 16);
      let entry = v128.load64_splat(b);
      top0 = madd(top0, top, entry);
      bottom0 = madd(bottom0, bottom, entry);
      entry = v128.load64_splat(b, 8);
      top1 = madd(top1, top, entry);
      bottom1 = madd(bottom1, bottom, entry);
      entry = v128.load64_splat(b, 16);
      top2 = madd(top2, top, entry);
      bottom2 = madd(bottom2, bottom, entry);
      entry = v128.load64_splat(b, 24);
      top3 = madd(top3, top, entry);
      bottom3 = madd(bottom3, bottom, entry);
      a += 32;
      b += 32;
    } while (b != end);

    if (cols == 4 && rows - i >= 4 && !c2) {
      const factor = f64x2.splat(alpha);
      addColumn(at(c, i), factor, top0, bottom0);
      addColumn(at(c, i + ldc), factor, top1, bottom1);
      addColumn(at(c, i + 2 * ldc), factor, top2, bottom2);
      addColumn(at(c, i + 3 * ldc), factor, top3, bottom3);
      continue;
    }
    v128.store(spill, top0);
    v128.store(spill, bottom0, 16);
    v128.store(spill, top1, 32);
    v128.store(spill, bottom1, 48);
    v128.store(spill, top2, 64);
    v128.store(spill, bottom2, 80);
    v128.store(spill, top3, 96);
    v128.store(spill, bottom3, 112);
    addSpilled(min(4, rows - i), cols, alpha, spill, at(c, i), ldc);
    if (c2) addSpilled(min(4, rows - i), cols, alpha2, spill, at(c2, i), ldc);
  }
}
