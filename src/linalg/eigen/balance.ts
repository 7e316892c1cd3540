import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { norm, scale } from "../vector";

/** A step must shrink the norm of its row and column to this share, which also ends the iteration. */
const WORTHWHILE = 0.95;
/** The quotient of any two factors stays finite. */
const MOST_FACTOR = 2 ** 500;

/**
 * a ← D⁻¹·a·D with rows and columns of like size; returns the diagonal of D, powers of two that round nothing
 * (Parlett and Reinsch, 1969). The norms include the diagonal entry, which keeps a nearly triangular matrix from
 * being scaled to its harm (James, Langou and Lowery, 2014).
 */
export function balance(a: Matrix): Float64Array {
  const n = a.rows;
  const d = new Float64Array(n).fill(1);
  for (let changed = true; changed;) {
    changed = false;
    for (let k = 0; k < n; k++) {
      checkpoint();
      const [column, row] = [a.columns(k), a.block(k, 0, 1, n)];
      const [columnNorm, rowNorm] = [norm(column), norm(row)];
      if (columnNorm === 0 || rowNorm === 0) continue;
      const ideal = 2 ** Math.round((Math.log2(rowNorm) - Math.log2(columnNorm)) / 2);
      const factor = Math.min(Math.max(ideal, 1 / MOST_FACTOR / d[k]), MOST_FACTOR / d[k]);
      if (!(Math.hypot(columnNorm * factor, rowNorm / factor) < WORTHWHILE * Math.hypot(columnNorm, rowNorm))) continue;
      const diagonal = a.get(k, k);
      scale(factor, column);
      scale(1 / factor, row);
      a.set(k, k, diagonal);
      d[k] *= factor;
      changed = true;
    }
  }
  return d;
}
