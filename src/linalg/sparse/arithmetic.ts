/** Transposes, sums and products of sparse matrices. Each makes a new matrix. */
import { fromData } from "../convert";
import { conjugates, transposes, type Op } from "../matrix";
import { sparseFromTriplets } from "../matrix-data";
import { checkpoint } from "../runtime/interrupt";
import type { Scope } from "../runtime/scope";
import { requireSameShape } from "../vector";
import { SparseMatrix, type AnyMatrix } from "./matrix";

export function sparseOp(scope: Scope, op: Op, a: SparseMatrix): AnyMatrix {
  const column = new Int32Array(a.count);
  for (let j = 0; j < a.cols; j++) column.fill(j, a.columnStart[j], a.columnStart[j + 1]);
  const values = { re: a.re, im: conjugates(op) ? a.im?.map((value) => -value) : a.im };
  const data = transposes(op)
    ? sparseFromTriplets(a.cols, a.rows, { row: column, col: a.rowIndex, ...values })
    : sparseFromTriplets(a.rows, a.cols, { row: a.rowIndex, col: column, ...values });
  return fromData(scope, data);
}

/** Calls `take(a, k, re, im)` to add (re + i·im) times column k of a to column j of a result. */
type ColumnRecipe = (j: number, take: (a: SparseMatrix, k: number, re: number, im: number) => void) => void;

/** The stored entries of the result. Counting ends early once it has passed `limit`. */
function countEntries(rows: number, cols: number, recipe: ColumnRecipe, limit: number): number {
  const lastColumn = new Int32Array(rows).fill(-1);
  let count = 0;
  for (let j = 0; j < cols && count <= limit; j++) {
    checkpoint();
    recipe(j, ({ columnStart, rowIndex }, k) => {
      for (let p = columnStart[k]; p < columnStart[k + 1]; p++) {
        if (lastColumn[rowIndex[p]] !== j) count++;
        lastColumn[rowIndex[p]] = j;
      }
    });
  }
  return count;
}

/** Gustavson's method (1978): each column is gathered in a dense accumulator. */
function fillColumns(result: SparseMatrix, recipe: ColumnRecipe): SparseMatrix {
  const { rows, cols, columnStart, rowIndex } = result;
  const lastColumn = new Int32Array(rows).fill(-1);
  const [sumRe, sumIm] = [new Float64Array(rows), new Float64Array(result.im ? rows : 0)];
  let count = 0;
  for (let j = 0; j < cols; j++) {
    checkpoint();
    recipe(j, (a, k, re, im) => {
      const [aRe, aIm] = [a.re, a.im];
      for (let p = a.columnStart[k]; p < a.columnStart[k + 1]; p++) {
        const i = a.rowIndex[p];
        if (lastColumn[i] !== j) rowIndex[count++] = i;
        lastColumn[i] = j;
        sumRe[i] += aIm ? re * aRe[p] - im * aIm[p] : re * aRe[p];
        if (sumIm.length > 0) sumIm[i] += aIm ? re * aIm[p] + im * aRe[p] : im * aRe[p];
      }
    });
    columnStart[j + 1] = count;
    rowIndex.subarray(columnStart[j], count).sort();
    drain(sumRe, result.re, rowIndex, columnStart[j], count);
    if (result.im) drain(sumIm, result.im, rowIndex, columnStart[j], count);
  }
  return result;
}

function drain(sums: Float64Array, values: Float64Array, rowIndex: Int32Array, start: number, end: number): void {
  for (let p = start; p < end; p++) {
    values[p] = sums[rowIndex[p]];
    sums[rowIndex[p]] = 0;
  }
}

/** a + b, or null if it has more than `limit` entries. */
export function sparseSum(scope: Scope, a: SparseMatrix, b: SparseMatrix, limit: number): SparseMatrix | null {
  requireSameShape(a, b);
  return combine(scope, a, b, limit, (j, take) => {
    take(a, j, 1, 0);
    take(b, j, 1, 0);
  });
}

/** a·b, or null if it has more than `limit` entries. */
export function sparseProduct(scope: Scope, a: SparseMatrix, b: SparseMatrix, limit: number): SparseMatrix | null {
  const { columnStart, rowIndex, re, im } = b;
  return combine(scope, a, b, limit, (j, take) => {
    for (let p = columnStart[j]; p < columnStart[j + 1]; p++) take(a, rowIndex[p], re[p], im ? im[p] : 0);
  });
}

function combine(
  scope: Scope,
  a: SparseMatrix,
  b: SparseMatrix,
  limit: number,
  recipe: ColumnRecipe,
): SparseMatrix | null {
  const count = countEntries(a.rows, b.cols, recipe, limit);
  if (count > limit) return null;
  return fillColumns(SparseMatrix.allocate(scope, a.rows, b.cols, count, a.isComplex || b.isComplex), recipe);
}
