/** Exact complex numbers, and matrices of them. */
import Fraction from "fraction.js";
import type { ComplexRational, RationalMatrix } from "./types";

export const ZERO = new Fraction(0);

export const rational = (re: Fraction, im = ZERO): ComplexRational => ({ re, im });
export const isReal = (z: ComplexRational): boolean => z.im.n === 0n;
export const isZero = (z: ComplexRational): boolean => z.re.n === 0n && isReal(z);
export const conj = (z: ComplexRational): ComplexRational => (isReal(z) ? z : rational(z.re, z.im.neg()));

export function add(a: ComplexRational, b: ComplexRational): ComplexRational {
  return rational(a.re.add(b.re), isReal(b) ? a.im : a.im.add(b.im));
}

export function mul(a: ComplexRational, b: ComplexRational): ComplexRational {
  if (isReal(a) && isReal(b)) return rational(a.re.mul(b.re));
  return rational(a.re.mul(b.re).sub(a.im.mul(b.im)), a.re.mul(b.im).add(a.im.mul(b.re)));
}

export function div(a: ComplexRational, b: ComplexRational): ComplexRational {
  const [{ re, im }, divisor] = isReal(b) ? [a, b.re] : [mul(a, conj(b)), mul(b, conj(b)).re];
  return rational(re.div(divisor), im.div(divisor));
}

export function zeros(rows: number, cols: number): RationalMatrix {
  return { rows, cols, re: new Array<Fraction>(rows * cols).fill(ZERO), im: null };
}

export function entryAt(a: RationalMatrix, i: number, j: number): ComplexRational {
  return rational(a.re[i + j * a.rows], a.im?.[i + j * a.rows]);
}

/** A real matrix turns complex when it must. */
export function setEntry(a: RationalMatrix, i: number, j: number, value: ComplexRational): void {
  a.re[i + j * a.rows] = value.re;
  if (!isReal(value)) a.im ??= a.re.map(() => ZERO);
  if (a.im) a.im[i + j * a.rows] = value.im;
}
