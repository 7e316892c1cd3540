import type { Matrix } from "./matrix";
import { withScope } from "./runtime/scope";
import { forEachNonZero, type AnyMatrix } from "./sparse/matrix";
import { norm } from "./vector";
import { vectorKernels } from "./vector-kernels";

export function frobeniusNorm(a: AnyMatrix): number {
  return norm(a.kind === "dense" ? a : a.values);
}

function addDenseSums(a: Matrix, rowSums: Float64Array, columnSums: Float64Array): void {
  for (const plane of a.isComplex ? [a.address, a.imagAddress] : [a.address]) {
    for (let j = 0; j < a.cols; j++) {
      columnSums[j] += vectorKernels.addModuli(a.rows, plane + 8 * j * a.ld, rowSums.byteOffset);
    }
  }
}

function rootOfLargest(sums: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < sums.length; k++) largest = Math.max(largest, sums[k]);
  return Math.sqrt(largest);
}

/** A cheap upper bound on the 2-norm: the smaller of √(‖a‖₁·‖a‖∞) and the Frobenius norm. */
export function spectralNormBound(a: AnyMatrix): number {
  return withScope((scope) => {
    const [rowSums, columnSums] = [scope.doubles(a.rows), scope.doubles(a.cols)];
    if (a.kind === "dense") addDenseSums(a, rowSums, columnSums);
    else {
      forEachNonZero(a, (i, j, re, im) => {
        const size = Math.abs(re) + Math.abs(im);
        rowSums[i] += size;
        columnSums[j] += size;
      });
    }
    return Math.min(rootOfLargest(rowSums) * rootOfLargest(columnSums), frobeniusNorm(a));
  });
}
