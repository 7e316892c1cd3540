/** The eigenproblem of a real symmetric tridiagonal matrix. */
import type { Matrix } from "../matrix";
import { withScope, type Scope } from "../runtime/scope";
import { copy, setZero, unitScale } from "../vector";
import { divideAndConquer } from "./divide-and-conquer";
import { iterateQL } from "./tridiagonal-ql";

/** Each unreduced block has its own scale, so that a small one keeps its accuracy beside a large one. */
function solveBlock(d: Float64Array, e: Float64Array, vectors: Matrix | null): void {
  const factor = unitScale(d.reduce((largest, entry, k) => Math.max(largest, Math.abs(entry), Math.abs(e[k])), 0));
  for (const entries of [d, e]) entries.forEach((entry, k) => (entries[k] = entry * factor));
  if (vectors) divideAndConquer(d, e, vectors);
  else iterateQL(d, e, null);
  d.forEach((value, k) => (d[k] = value / factor));
}

/** Column k becomes what column `sources[k]` was. Follows the permutation's cycles, to need only one spare column. */
function permuteColumns(scope: Scope, a: Matrix, sources: number[]): void {
  const spare = scope.matrix(a.rows, 1);
  const isPlaced = sources.map((source, k) => source === k);
  for (let first = 0; first < a.cols; first++) {
    if (!isPlaced[first]) copy(a.columns(first), spare);
    for (let k = first; !isPlaced[k]; k = sources[k]) {
      copy(sources[k] === first ? spare : a.columns(sources[k]), a.columns(k));
      isPlaced[k] = true;
    }
  }
}

/** The eigenvalues in ascending order. Fills the real matrix `vectors`, if given, to match. */
export function tridiagonalEigenvalues(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  vectors: Matrix | null = null,
): Float64Array {
  return withScope((scope) => {
    const n = diagonal.length;
    const [d, e] = [scope.doubles(n), scope.doubles(n)];
    d.set(diagonal);
    for (let k = 0; k < n - 1; k++) e[k] = offDiagonal[k];
    if (vectors) setZero(vectors);
    for (let start = 0, end = 1; end <= n; end++) {
      if (e[end - 1] !== 0) continue;
      solveBlock(
        d.subarray(start, end),
        e.subarray(start, end),
        vectors && vectors.block(start, start, end - start, end - start),
      );
      start = end;
    }
    const order = Array.from(d.keys()).sort((i, j) => d[i] - d[j]);
    if (vectors) permuteColumns(scope, vectors, order);
    return Float64Array.from(order, (k) => d[k]);
  });
}
