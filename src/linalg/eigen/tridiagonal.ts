/** The eigenproblem of a real symmetric tridiagonal matrix. */
import { identity } from "../elementwise";
import type { Matrix } from "../matrix";
import { withScope } from "../runtime/scope";
import { copy, unitScale } from "../vector";
import { iterateQL } from "./tridiagonal-ql";

/** The eigenvalues in ascending order. Fills the real matrix `vectors`, if given, to match. */
export function tridiagonalEigenvalues(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  vectors: Matrix | null = null,
): Float64Array {
  return withScope((scope) => {
    const n = diagonal.length;
    const entries = scope.doubles(2 * n);
    const [d, e] = [entries.subarray(0, n), entries.subarray(n)];
    d.set(diagonal);
    for (let k = 0; k < n - 1; k++) e[k] = offDiagonal[k];
    const factor = unitScale(entries.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0));
    for (let k = 0; k < 2 * n; k++) entries[k] *= factor;

    const unsorted = vectors && identity(scope, n);
    iterateQL(d, e, unsorted);
    const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
    if (vectors && unsorted) order.forEach((from, to) => copy(unsorted.columns(from), vectors.columns(to)));
    return Float64Array.from(order, (k) => d[k] / factor);
  });
}
