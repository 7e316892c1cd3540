/** Matrices and tuples as vectors. Real and complex operands mix; a real destination keeps the real part. */
import { complex, imag, real, type Complex, type Scalar } from "./complex";
import { shapeText, type Matrix, type Shape } from "./matrix";
import { vectorKernels as kernels } from "./vector-kernels";

export const EPSILON = Number.EPSILON;
/** Below this, doubles begin to lose digits to underflow. */
export const LEAST_NORMAL = 2 ** -1022;

export function requireSameShape(a: Shape, b: Shape): void {
  if (a.rows !== b.rows || a.cols !== b.cols) throw new RangeError(`sizes differ: ${shapeText(a)} and ${shapeText(b)}`);
}

/** y ← alpha·x + beta·y. With beta = 0, y may hold anything. x and y must not overlap. */
export function axpby(alpha: Scalar, x: Matrix, beta: Scalar, y: Matrix): void {
  requireSameShape(x, y);
  const { rows, cols } = y;
  let keep = real(beta);
  if (imag(beta) !== 0) {
    scale(beta, y);
    keep = 1;
  }
  const re = real(alpha);
  const im = imag(alpha);
  kernels.axpby(rows, cols, re, x.address, x.ld, keep, y.address, y.ld);
  if (im !== 0 && x.isComplex) kernels.axpby(rows, cols, -im, x.imagAddress, x.ld, 1, y.address, y.ld);
  if (!y.isComplex) return;
  kernels.axpby(rows, cols, x.isComplex ? re : 0, x.imagAddress, x.ld, keep, y.imagAddress, y.ld);
  if (im !== 0) kernels.axpby(rows, cols, im, x.address, x.ld, 1, y.imagAddress, y.ld);
}

/** y += alpha·x */
export function axpy(alpha: Scalar, x: Matrix, y: Matrix): void {
  axpby(alpha, x, 1, y);
}

export function copy(source: Matrix, target: Matrix): void {
  axpby(1, source, 0, target);
}

/** x ← alpha·x. A factor of 0 clears x, whatever it held. */
export function scale(alpha: Scalar, x: Matrix): void {
  const { rows, cols, ld } = x;
  if (x.isComplex && imag(alpha) !== 0) {
    kernels.scaleComplex(rows, cols, real(alpha), imag(alpha), x.address, x.imagAddress, ld);
    return;
  }
  kernels.axpby(rows, cols, 0, 0, 0, real(alpha), x.address, ld);
  if (x.isComplex) kernels.axpby(rows, cols, 0, 0, 0, real(alpha), x.imagAddress, ld);
}

export function setZero(x: Matrix): void {
  scale(0, x);
}

/** Re Σ conj(x)·y */
export function realDot(x: Matrix, y: Matrix): number {
  requireSameShape(x, y);
  const sum = kernels.dot(x.rows, x.cols, x.address, x.ld, y.address, y.ld);
  if (!x.isComplex || !y.isComplex) return sum;
  return sum + kernels.dot(x.rows, x.cols, x.imagAddress, x.ld, y.imagAddress, y.ld);
}

/** Σ conj(x)·y */
export function dot(x: Matrix, y: Matrix): Complex {
  const re = realDot(x, y);
  const plus = y.isComplex ? kernels.dot(x.rows, x.cols, x.address, x.ld, y.imagAddress, y.ld) : 0;
  const minus = x.isComplex ? kernels.dot(x.rows, x.cols, x.imagAddress, x.ld, y.address, y.ld) : 0;
  return complex(re, plus - minus);
}

/** The largest real or imaginary part in size; NaN if any entry is. */
export function maxAbs(x: Matrix): number {
  const largest = kernels.maxAbs(x.rows, x.cols, x.address, x.ld);
  return x.isComplex ? Math.max(largest, kernels.maxAbs(x.rows, x.cols, x.imagAddress, x.ld)) : largest;
}

/** The power of two, itself a normal number, that brings `size` nearest to 1. Scaling by it is exact. */
export function unitScale(size: number): number {
  if (size === 0 || !Number.isFinite(size)) return 1;
  return 2 ** Math.max(-1022, Math.min(1022, -Math.round(Math.log2(size))));
}

/** The Frobenius norm. Squares that would overflow or underflow are taken again, scaled. */
export function norm(x: Matrix): number {
  const squares = realDot(x, x);
  if (squares > 1e-270 && squares < Infinity) return Math.sqrt(squares);
  const factor = unitScale(maxAbs(x));
  const re = kernels.scaledSquares(x.rows, x.cols, factor, x.address, x.ld);
  const im = x.isComplex ? kernels.scaledSquares(x.rows, x.cols, factor, x.imagAddress, x.ld) : 0;
  return Math.sqrt(re + im) / factor;
}
