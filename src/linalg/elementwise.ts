/** Copies, transposes and scalings of dense matrices. */
import type { Scalar } from "./complex";
import { conjugates, transposes, type Matrix, type Op, type Shape } from "./matrix";
import { forEachPlaneProduct } from "./planes";
import type { Scope } from "./runtime/scope";
import { copy, maxAbs, requireSameShape, scale, setZero } from "./vector";
import { vectorKernels as kernels } from "./vector-kernels";

export function shapeAfter(op: Op, { rows, cols }: Shape): Shape {
  return transposes(op) ? { rows: cols, cols: rows } : { rows, cols };
}

/** target ← op(source). They must not overlap. */
export function copyOp(op: Op, source: Matrix, target: Matrix): void {
  if (!transposes(op)) {
    copy(source, target);
    if (conjugates(op)) conjugate(target);
    return;
  }
  requireSameShape(shapeAfter(op, source), target);
  const { rows, cols, ld } = source;
  kernels.transpose(rows, cols, 1, source.address, ld, target.address, target.ld);
  if (!target.isComplex) return;
  if (!source.isComplex) setZero(target.imagPart());
  else kernels.transpose(rows, cols, conjugates(op) ? -1 : 1, source.imagAddress, ld, target.imagAddress, target.ld);
}

function conjugate(x: Matrix): void {
  if (x.isComplex) scale(-1, x.imagPart());
}

export function setIdentity(x: Matrix): void {
  setZero(x);
  for (let i = 0; i < Math.min(x.rows, x.cols); i++) x.re[i + i * x.ld] = 1;
}

export function identity(scope: Scope, order: number, isComplex = false): Matrix {
  const result = scope.padded(order, order, isComplex);
  setIdentity(result);
  return result;
}

/** target += alpha·(a ∘ b), the entry-by-entry product. */
export function addEntryProducts(alpha: Scalar, a: Matrix, b: Matrix, target: Matrix): void {
  requireSameShape(a, target);
  requireSameShape(b, target);
  forEachPlaneProduct(alpha, a, 1, b, 1, target, (factor, aPlane, bPlane, plane) =>
    kernels.addEntryProducts(a.rows, a.cols, factor, aPlane, a.ld, bPlane, b.ld, plane, target.ld),
  );
}

/** x ← diag(rowFactors)·x·diag(columnFactors). Absent factors are ones. */
export function scaleRowsAndColumns(
  x: Matrix,
  rowFactors: ArrayLike<number> | null,
  columnFactors: ArrayLike<number> | null,
): void {
  for (const plane of x.im ? [x.re, x.im] : [x.re]) {
    for (let j = 0; j < x.cols; j++) {
      const factor = columnFactors ? columnFactors[j] : 1;
      for (let i = 0, p = j * x.ld; i < x.rows; i++, p++) plane[p] *= rowFactors ? rowFactors[i] * factor : factor;
    }
  }
}

/** Whether a = sign·op(b), entry for entry and exactly. */
export function equalsOp(a: Matrix, op: Op, b: Matrix, sign = 1): boolean {
  const { rows, cols } = shapeAfter(op, b);
  if (a.rows !== rows || a.cols !== cols) return false;
  const [down, across] = transposes(op) ? [b.ld, 1] : [1, b.ld];
  if (!kernels.isMultiple(rows, cols, a.address, a.ld, sign, b.address, down, across)) return false;
  if (!a.isComplex || !b.isComplex) return [a, b].every((m) => !m.isComplex || maxAbs(m.imagPart()) === 0);
  const imagSign = conjugates(op) ? -sign : sign;
  return Boolean(kernels.isMultiple(rows, cols, a.imagAddress, a.ld, imagSign, b.imagAddress, down, across));
}
