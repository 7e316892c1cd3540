/** The eigenproblem of a real symmetric or complex Hermitian matrix. */
import { abs, complex, div, mul, type Complex } from "../complex";
import { applyReflectors, blockWidth, makeReflector } from "../dense/householder";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";
import { axpy, copy, realDot, scale, setZero, unitScale } from "../vector";
import { scaleIntoRange } from "./range";
import { tridiagonalEigenvalues } from "./tridiagonal";
import { tridiagonalKernels as kernels } from "./tridiagonal-ql";

/** Columns of the lower triangle that one product updates. It spills over the diagonal by half a square. */
const UPDATE_WIDTH = 64;

/** y += alpha·A·x, from the lower triangle of A. Its real plane is symmetric and its imaginary one skew. */
function addHermitianProduct(alpha: number, a: Matrix, x: Matrix, y: Matrix): void {
  const { rows: n, ld } = a;
  kernels.addSymmetricProduct(n, alpha, 1, a.address, ld, x.address, y.address);
  if (!a.isComplex) return;
  kernels.addSymmetricProduct(n, alpha, 1, a.address, ld, x.imagAddress, y.imagAddress);
  kernels.addSymmetricProduct(n, -alpha, -1, a.imagAddress, ld, x.imagAddress, y.address);
  kernels.addSymmetricProduct(n, alpha, -1, a.imagAddress, ld, x.address, y.imagAddress);
}

/**
 * Reduces the first columns of a, and updates the rest at the end (Dongarra, Hammarling and Sorensen, 1989).
 * Each reflector changes A by −v·wᴴ − w·vᴴ. With the pairs (v, w) in `left` and (w, v) in `right`, all the changes
 * so far are the one product −left·rightᴴ.
 */
function reducePanel(scope: Scope, a: Matrix, taus: Float64Array): void {
  const { rows: n, isComplex } = a;
  const [left, right] = [0, 1].map(() => scope.padded(n, 2 * taus.length, isComplex));
  const overlaps = scope.matrix(2 * taus.length, 1, isComplex);
  const update = (first: number, cols: number, pairs: number) =>
    gemm(
      left.block(first, 0, n - first, 2 * pairs),
      right.block(first, 0, cols, 2 * pairs),
      a.block(first, first, n - first, cols),
      { alpha: -1, beta: 1, opB: "H" },
    );

  for (let j = 0; j < taus.length; j++) {
    checkpoint();
    update(j, 1, j);
    const below = (m: Matrix, first: number, cols = 1) => m.block(j + 1, first, n - j - 1, cols);
    const tau = (taus[j] = makeReflector(below(a, j)));
    if (tau === 0) continue;
    const [v, w, along] = [below(left, 2 * j), below(left, 2 * j + 1), overlaps.block(0, 0, 2 * j, 1)];
    copy(below(a, j), v);
    v.set(0, 0, 1);
    addHermitianProduct(tau, below(a, j + 1, n - j - 1), v, w);
    gemm(below(right, 0, 2 * j), v, along, { opA: "H" });
    gemm(below(left, 0, 2 * j), along, w, { alpha: -tau, beta: 1 });
    axpy((-tau / 2) * realDot(v, w), v, w);
    copy(w, below(right, 2 * j));
    copy(v, below(right, 2 * j + 1));
  }
  for (let j = taus.length; j < n; j += UPDATE_WIDTH) update(j, Math.min(UPDATE_WIDTH, n - j), taus.length);
  if (isComplex) setZero(a.diagonal().imagPart());
}

/** Leaves the tridiagonal form in the lower triangle of a, with the reflectors below it. */
function tridiagonalise(a: Matrix): Float64Array {
  const n = a.rows;
  const taus = new Float64Array(Math.max(0, n - 2));
  const width = blockWidth(n);
  if (a.isComplex) setZero(a.diagonal().imagPart());
  for (let k = 0; k < taus.length; k += width) {
    withScope((scope) => reducePanel(scope, a.block(k, k, n - k, n - k), taus.subarray(k, k + width)));
  }
  return taus;
}

/** Turns the eigenvectors for the moduli of a subdiagonal into those for the subdiagonal itself. */
function restorePhases(subdiagonal: Complex[], vectors: Matrix): void {
  let phase = complex(1);
  subdiagonal.forEach((entry, k) => {
    const turned = mul(phase, mul(entry, unitScale(abs(entry))));
    if (abs(turned) !== 0) phase = div(turned, abs(turned));
    scale(phase, vectors.block(k + 1, 0, 1, vectors.cols));
  });
}

/**
 * The eigenvalues in ascending order. Fills `vectors`, if given, so that A = V·diag(values)·Vᴴ.
 * Uses the lower triangle of a, and destroys all of it. Throws NoConvergence.
 */
export function hermitianEigen(a: Matrix, vectors: Matrix | null): Float64Array {
  const n = a.rows;
  const factor = scaleIntoRange(a);
  const taus = tridiagonalise(a);
  const diagonal = Array.from({ length: n }, (_, k) => a.get(k, k).re);
  const subdiagonal = diagonal.slice(1).map((_, k) => a.get(k + 1, k));
  const offDiagonal = subdiagonal.map((entry) => (a.isComplex ? abs(entry) : entry.re));
  const values = tridiagonalEigenvalues(diagonal, offDiagonal, vectors?.realPart());
  if (vectors?.isComplex) setZero(vectors.imagPart());
  if (vectors && a.isComplex) restorePhases(subdiagonal, vectors);
  if (vectors && n > 2) applyReflectors(a.block(1, 0, n - 1, n - 2), taus, vectors.block(1, 0, n - 1, n), "N");
  return values.map((value) => value / factor);
}
