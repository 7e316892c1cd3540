import { Matrix, type Shape } from "../matrix";
import { integersAt } from "../runtime/memory";
import type { Scope } from "../runtime/scope";

/** Compressed columns in the engine's memory, with row indices ascending and unique within a column. */
export class SparseMatrix implements Shape {
  /** Column j is the stored entries from `columnStart[j]` up to `columnStart[j + 1]`. */
  readonly columnStart: Int32Array;
  readonly rowIndex: Int32Array;

  constructor(
    readonly rows: number,
    readonly cols: number,
    startAddress: number,
    indexAddress: number,
    /** The stored entries as one dense column, so vector operations apply to them. */
    readonly values: Matrix,
  ) {
    this.columnStart = integersAt(startAddress, cols + 1);
    this.rowIndex = integersAt(indexAddress, values.rows);
  }

  /** With room for exactly `count` entries, for the caller to fill. */
  static allocate(scope: Scope, rows: number, cols: number, count: number, isComplex: boolean): SparseMatrix {
    const [starts, indices] = [scope.integers(cols + 1), scope.integers(count)];
    return new SparseMatrix(rows, cols, starts.byteOffset, indices.byteOffset, scope.matrix(count, 1, isComplex));
  }

  get kind(): "sparse" {
    return "sparse";
  }

  get count(): number {
    return this.values.rows;
  }

  get isComplex(): boolean {
    return this.values.isComplex;
  }

  get re(): Float64Array {
    return this.values.re;
  }

  get im(): Float64Array | null {
    return this.values.im;
  }
}

/** A view of a's pattern with other values. */
export function withValues({ rows, cols, columnStart, rowIndex }: SparseMatrix, values: Matrix): SparseMatrix {
  return new SparseMatrix(rows, cols, columnStart.byteOffset, rowIndex.byteOffset, values);
}

export type AnyMatrix = Matrix | SparseMatrix;

/** Calls `visit` for each non-zero entry, column by column. */
export function forEachNonZero(a: AnyMatrix, visit: (i: number, j: number, re: number, im: number) => void): void {
  const { re, im } = a;
  const rowIndex = a instanceof Matrix ? null : a.rowIndex;
  for (let j = 0; j < a.cols; j++) {
    const start = a instanceof Matrix ? j * a.ld : a.columnStart[j];
    const end = a instanceof Matrix ? start + a.rows : a.columnStart[j + 1];
    for (let p = start; p < end; p++) {
      const imagPart = im ? im[p] : 0;
      if (re[p] !== 0 || imagPart !== 0) visit(rowIndex ? rowIndex[p] : p - start, j, re[p], imagPart);
    }
  }
}

/** The number of non-zero entries; counting ends early once it has passed `limit`. */
export function countNonZeros(a: AnyMatrix, limit = Infinity): number {
  const { re, im, rows, cols, ld } = a.kind === "dense" ? a : a.values;
  let count = 0;
  for (let j = 0; j < cols && count <= limit; j++) {
    for (let p = j * ld; p < j * ld + rows; p++) if (re[p] !== 0 || (im && im[p] !== 0)) count++;
  }
  return count;
}
