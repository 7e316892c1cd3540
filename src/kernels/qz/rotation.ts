// Plane rotations (x, y) ← (c·x + s·y, c·y − conj(s)·x) of neighbouring rows or columns, for the QZ algorithm.
import { at, madd, swapped } from "../common/access";
import { Apart, loadPair } from "../common/pairs";

/** Rotates the real column of n entries at x with the next one. */
export function rotateColumns(n: i32, c: f64, s: f64, x: usize, ld: i32): void {
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  let y = at(x, ld);
  for (const end = at(x, n & ~3); x < end; x += 32, y += 32) {
    const x0 = v128.load(x);
    const y0 = v128.load(y);
    const x1 = v128.load(x, 16);
    const y1 = v128.load(y, 16);
    v128.store(x, madd(f64x2.mul(cosine, x0), sine, y0));
    v128.store(x, madd(f64x2.mul(cosine, x1), sine, y1), 16);
    v128.store(y, f64x2.sub(f64x2.mul(cosine, y0), f64x2.mul(sine, x0)));
    v128.store(y, f64x2.sub(f64x2.mul(cosine, y1), f64x2.mul(sine, x1)), 16);
  }
  for (const end = at(x, n & 3); x < end; x += 8, y += 8) {
    const first = load<f64>(x);
    const second = load<f64>(y);
    store<f64>(x, c * first + s * second);
    store<f64>(y, c * second - s * first);
  }
}

/** Rotates the real row of n entries at x with the next one. The two entries of a column are one vector. */
export function rotateRows(n: i32, c: f64, s: f64, x: usize, ld: i32): void {
  const cosine = f64x2.splat(c);
  const sines = f64x2.replace_lane(f64x2.splat(s), 1, -s);
  for (let j = 0; j < n; j++, x = at(x, ld)) {
    const both = v128.load(x);
    v128.store(x, madd(f64x2.mul(cosine, both), sines, swapped(both)));
  }
}

/** Rotates n complex entries, `step` apart, with those `partner` further on. The lanes are x and y. */
export function rotateComplex(n: i32, c: f64, sRe: f64, sIm: f64, re: usize, im: usize, step: i32, partner: i32): void {
  const cosine = f64x2.splat(c);
  const realSines = f64x2.replace_lane(f64x2.splat(sRe), 1, -sRe);
  const imagSines = f64x2.splat(sIm);
  for (let j = 0; j < n; j++, re = at(re, step), im = at(im, step)) {
    const real = loadPair<Apart>(re, at(0, partner));
    const imag = loadPair<Apart>(im, at(0, partner));
    const otherReal = swapped(real);
    const otherImag = swapped(imag);
    const newReal = f64x2.sub(madd(f64x2.mul(cosine, real), realSines, otherReal), f64x2.mul(imagSines, otherImag));
    const newImag = madd(madd(f64x2.mul(cosine, imag), realSines, otherImag), imagSines, otherReal);
    v128.store64_lane(re, newReal, 0);
    v128.store64_lane(at(re, partner), newReal, 1);
    v128.store64_lane(im, newImag, 0);
    v128.store64_lane(at(im, partner), newImag, 1);
  }
}
