/**
 * Cuppen's divide and conquer (1981) for symmetric tridiagonal matrices. The matrix is two independent halves plus a
 * term of rank one; in the halves' eigenvectors that is diag(d) + z·zᵀ, which the secular kernels solve.
 */
import { setIdentity } from "../elementwise";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";
import { copy, EPSILON, unitScale } from "../vector";
import { iterateQL, tridiagonalKernels as kernels } from "./tridiagonal-ql";

const MOST_LEAF_ORDER = 32;

/** Which halves of a column may be non-zero. Sorted this way, the columns of either half are adjacent. */
const [UPPER, BOTH, LOWER] = [0, 1, 2];

interface Merge {
  d: Float64Array;
  z: Float64Array;
  vectors: Matrix;
  /** The order of the upper half. */
  split: number;
  extents: Uint8Array;
}

/**
 * Returns the columns that the rank-one term really changes, by ascending d. The others are eigenvectors already:
 * their z is negligible, or a rotation with a neighbour of nearly equal d makes it zero (Dongarra and Sorensen, 1987).
 */
function deflate({ d, z, vectors, extents }: Merge, zNorm: number): number[] {
  const tolerance = 4 * EPSILON * d.reduce((largest, value) => Math.max(largest, Math.abs(value)), zNorm ** 2);
  const kept: number[] = [];
  for (const k of Array.from(d.keys()).sort((i, j) => d[i] - d[j])) {
    if (zNorm * Math.abs(z[k]) <= tolerance) continue;
    const previous = kept.at(-1);
    if (previous !== undefined) {
      const length = Math.hypot(z[previous], z[k]);
      const [c, s, gap] = [z[k] / length, z[previous] / length, d[k] - d[previous]];
      if (Math.abs(gap * c * s) <= tolerance) {
        kernels.rotate(vectors.rows, c, s, vectors.columns(previous).address, vectors.columns(k).address);
        d[previous] += s * s * gap;
        d[k] -= s * s * gap;
        z[k] = length;
        if (extents[k] !== extents[previous]) extents[k] = BOTH;
        kept.pop();
      }
    }
    kept.push(k);
  }
  return kept;
}

/** The eigenvalues and eigenvectors of the kept part of diag(d) + z·zᵀ, with the vectors' rows in the order `rows`. */
function solveSecular(scope: Scope, merge: Merge, kept: number[], rows: number[]): { roots: number[]; u: Matrix } {
  const n = kept.length;
  const [d, z, products] = [0, 1, 2].map(() => scope.doubles(n));
  const places = scope.integers(n);
  const rowOf = new Int32Array(merge.d.length);
  rows.forEach((k, row) => (rowOf[k] = row));
  kept.forEach((k, i) => ([d[i], z[i], products[i], places[i]] = [merge.d[k], merge.z[k], 1, rowOf[k]]));

  const u = scope.padded(n, n);
  const roots = kept.map((_, j) => {
    if (j % 256 === 0) checkpoint();
    const root = kernels.secularRoot(n, j, d.byteOffset, z.byteOffset, u.columns(j).address);
    kernels.includeRoot(n, j, d.byteOffset, u.columns(j).address, products.byteOffset);
    return root;
  });
  products.forEach((product, i) => (z[i] = Math.sign(z[i]) * Math.sqrt(-product)));
  for (let j = 0; j < n; j++) {
    kernels.secularVector(n, z.byteOffset, places.byteOffset, u.columns(j).address, products.byteOffset);
  }
  return { roots, u };
}

/** Replaces the kept columns by their combinations, which come first afterwards. Zero halves are not multiplied. */
function combine(scope: Scope, merge: Merge, kept: number[]): void {
  const { d, vectors, split, extents } = merge;
  const grouped = kept.toSorted((i, j) => extents[i] - extents[j]);
  const { roots, u } = solveSecular(scope, merge, kept, grouped);
  const gather = (half: Matrix, absent: number) => {
    const columns = grouped.filter((k) => extents[k] !== absent);
    const gathered = scope.padded(half.rows, columns.length);
    columns.forEach((k, j) => copy(half.columns(k), gathered.columns(j)));
    return gathered;
  };
  const [n, count] = [d.length, kept.length];
  const upper = gather(vectors.block(0, 0, split, n), LOWER);
  const lower = gather(vectors.block(split, 0, n - split, n), UPPER);

  const isKept = new Set(kept);
  const vacated = kept.filter((k) => k >= count);
  for (let k = 0, used = 0; k < count; k++) {
    if (isKept.has(k)) continue;
    copy(vectors.columns(k), vectors.columns(vacated[used]));
    d[vacated[used++]] = d[k];
  }
  gemm(upper, u.block(0, 0, upper.cols, count), vectors.block(0, 0, split, count));
  gemm(lower, u.block(count - lower.cols, 0, lower.cols, count), vectors.block(split, 0, n - split, count));
  d.set(roots);
}

function mergeHalves(d: Float64Array, vectors: Matrix, split: number, coupling: number): void {
  // The halves may be far smaller than the whole matrix.
  const factor = unitScale(d.reduce((largest, value) => Math.max(largest, Math.abs(value)), Math.abs(coupling)));
  const weight = Math.sqrt(Math.abs(coupling) * factor);
  const { re, ld } = vectors;
  const z = d.map((_, k) => weight * (k < split ? re[split - 1 + k * ld] : Math.sign(coupling) * re[split + k * ld]));
  const extents = new Uint8Array(d.length).fill(UPPER).fill(LOWER, split);
  const merge = { d: d.map((value) => value * factor), z, vectors, split, extents };
  const kept = deflate(merge, Math.SQRT2 * weight);
  withScope((scope) => combine(scope, merge, kept));
  d.set(merge.d.map((value) => value / factor));
}

/** As `iterateQL`, but fills `vectors`, which must be zero at first, with the eigenvectors. */
export function divideAndConquer(d: Float64Array, e: Float64Array, vectors: Matrix): void {
  const n = d.length;
  if (n <= MOST_LEAF_ORDER) {
    setIdentity(vectors);
    return iterateQL(d, e, vectors);
  }
  const split = n >> 1;
  const coupling = e[split - 1];
  d[split - 1] -= Math.abs(coupling);
  d[split] -= Math.abs(coupling);
  divideAndConquer(d.subarray(0, split), e, vectors.block(0, 0, split, split));
  divideAndConquer(d.subarray(split), e.subarray(split), vectors.block(split, split, n - split, n - split));
  mergeHalves(d, vectors, split, coupling);
}
