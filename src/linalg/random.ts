import type { Matrix } from "./matrix";

/** Tommy Ettinger's mulberry32: uniform on [0, 1), in steps of 2⁻³². */
export function mulberry32(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Fills every plane with repeatable values, uniform on [−1, 1). */
export function fillRandom(x: Matrix, seed: number): void {
  const next = mulberry32(seed);
  for (const plane of x.im ? [x.re, x.im] : [x.re]) {
    for (let j = 0; j < x.cols; j++) {
      for (let p = j * x.ld; p < j * x.ld + x.rows; p++) plane[p] = 2 * next() - 1;
    }
  }
}
