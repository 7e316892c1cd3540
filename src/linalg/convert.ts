/** Copies between dense, sparse and plain-data storage. */
import { copyOp, shapeAfter } from "./elementwise";
import { conjugates, transposes, type Matrix, type Op } from "./matrix";
import type { DenseData, MatrixData } from "./matrix-data";
import type { Scope } from "./runtime/scope";
import { countNonZeros, forEachNonZero, SparseMatrix, type AnyMatrix } from "./sparse/matrix";
import { requireSameShape, setZero } from "./vector";

/** target ← op(source) */
export function assign(source: AnyMatrix, target: Matrix, op: Op = "N"): void {
  if (source.kind === "dense") return copyOp(op, source, target);
  requireSameShape(shapeAfter(op, source), target);
  setZero(target);
  const [down, across] = transposes(op) ? [target.ld, 1] : [1, target.ld];
  const sign = conjugates(op) ? -1 : 1;
  const { re: targetRe, im: targetIm } = target;
  forEachNonZero(source, (i, j, re, im) => {
    targetRe[i * down + j * across] = re;
    if (targetIm) targetIm[i * down + j * across] = sign * im;
  });
}

/** A new, padded, dense op(source). */
export function denseCopy(scope: Scope, source: AnyMatrix, op: Op = "N", isComplex = source.isComplex): Matrix {
  const { rows, cols } = shapeAfter(op, source);
  const result = scope.padded(rows, cols, isComplex);
  assign(source, result, op);
  return result;
}

/** The matrix itself when it is dense already: do not write to the result. */
export function asDense(scope: Scope, source: AnyMatrix): Matrix {
  return source.kind === "dense" ? source : denseCopy(scope, source);
}

/** The matrix itself when it is sparse already: do not write to the result. */
export function asSparse(scope: Scope, source: AnyMatrix): SparseMatrix {
  if (source.kind === "sparse") return source;
  const result = SparseMatrix.allocate(scope, source.rows, source.cols, countNonZeros(source), source.isComplex);
  let next = 0;
  forEachNonZero(source, (i, j, re, im) => {
    result.columnStart[j + 1]++;
    result.rowIndex[next] = i;
    result.values.set(next++, 0, { re, im });
  });
  for (let j = 0; j < source.cols; j++) result.columnStart[j + 1] += result.columnStart[j];
  return result;
}

export function fromData(scope: Scope, data: DenseData): Matrix;
export function fromData(scope: Scope, data: MatrixData): AnyMatrix;
export function fromData(scope: Scope, data: MatrixData): AnyMatrix {
  const { rows, cols, re, im } = data;
  let result: AnyMatrix;
  if (data.kind === "dense") result = scope.matrix(rows, cols, im !== null);
  else {
    result = SparseMatrix.allocate(scope, rows, cols, re.length, im !== null);
    result.columnStart.set(data.columnStart);
    result.rowIndex.set(data.rowIndex);
  }
  result.re.set(re);
  if (im) result.im?.set(im);
  return result;
}

/** A copy outside the engine's memory, which outlives the matrix's scope. */
export function toData({ rows, cols, ld, re, im }: Matrix): DenseData {
  const unpadded = (plane: Float64Array) => {
    const result = new Float64Array(rows * cols);
    for (let j = 0; j < cols; j++) result.set(plane.subarray(j * ld, j * ld + rows), j * rows);
    return result;
  };
  return { kind: "dense", rows, cols, re: unpadded(re), im: im && unpadded(im) };
}
