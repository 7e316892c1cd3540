import type { Matrix, Shape } from "../matrix";
import type { Scope } from "../runtime/scope";
import { forEachNonZero, type SparseMatrix } from "./matrix";

/** A square matrix stored by its non-zero diagonals: as a left factor, the only sparse storage that suits SIMD. */
export interface Diagonals extends Shape {
  kind: "diagonals";
  /** Column minus row, for each diagonal. */
  offsets: Int32Array;
  /** A column for each diagonal, from its first entry on. */
  values: Matrix;
}

/** Null unless the diagonals are at least this full. */
const LEAST_FILL = 1 / 3;

export function toDiagonals(scope: Scope, a: SparseMatrix): Diagonals | null {
  if (a.rows !== a.cols) return null;
  const columnOf = new Map<number, number>();
  forEachNonZero(a, (i, j) => {
    if (!columnOf.has(j - i)) columnOf.set(j - i, columnOf.size);
  });
  if (a.count < LEAST_FILL * columnOf.size * a.rows) return null;
  const offsets = scope.integers(columnOf.size);
  offsets.set([...columnOf.keys()]);
  const values = scope.matrix(a.rows, columnOf.size, a.isComplex);
  forEachNonZero(a, (i, j, re, im) => values.set(Math.min(i, j), columnOf.get(j - i) ?? 0, { re, im }));
  return { kind: "diagonals", rows: a.rows, cols: a.cols, offsets, values };
}
