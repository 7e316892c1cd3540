import { forEachNonZero, type AnyMatrix } from "./sparse/matrix";
import { norm } from "./vector";

export function frobeniusNorm(a: AnyMatrix): number {
  return norm(a.kind === "dense" ? a : a.values);
}

/** A cheap upper bound on the 2-norm: the smaller of √(‖a‖₁·‖a‖∞) and the Frobenius norm. */
export function spectralNormBound(a: AnyMatrix): number {
  const rowSums = new Float64Array(a.rows);
  const columnSums = new Float64Array(a.cols);
  forEachNonZero(a, (i, j, re, im) => {
    const size = Math.abs(re) + Math.abs(im);
    rowSums[i] += size;
    columnSums[j] += size;
  });
  const rootOfLargest = (sums: Float64Array) => Math.sqrt(sums.reduce((x, y) => Math.max(x, y), 0));
  return Math.min(rootOfLargest(rowSums) * rootOfLargest(columnSums), frobeniusNorm(a));
}
