/** The singular value decomposition of a real upper bidiagonal matrix, by Golub and Kahan's implicit QR iteration. */
import { NoConvergence } from "../errors";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { EPSILON } from "../vector";
import { factorKernels } from "./factor-kernels";

const MOST_SWEEPS_PER_VALUE = 30;

/** The rotations are accumulated in the columns of u and v, when those are wanted. */
export interface Bidiagonal {
  diagonal: Float64Array;
  /** Entry k stands at (k, k + 1). */
  above: Float64Array;
  u: Matrix | null;
  v: Matrix | null;
}

function rotate(vectors: Matrix | null, p: number, q: number, c: number, s: number): void {
  if (!vectors) return;
  const { rows, address, ld } = vectors;
  factorKernels.rotateColumns(rows, address + 8 * p * ld, address + 8 * q * ld, c, s);
}

/** The entries are scaled to at most about 1, so only underflow needs the slow, careful length. */
function length(x: number, y: number): number {
  const squares = x * x + y * y;
  return squares > 1e-280 ? Math.sqrt(squares) : Math.hypot(x, y);
}

/** With a zero on the diagonal at k, rotates the rest of row k away, which splits the matrix there. */
function clearRow({ diagonal: d, above: e, u }: Bidiagonal, k: number, last: number): void {
  let stray = e[k];
  e[k] = 0;
  for (let j = k + 1; j <= last && stray !== 0; j++) {
    const r = length(d[j], stray);
    const [c, s] = [d[j] / r, stray / r];
    d[j] = r;
    rotate(u, j, k, c, s);
    if (j === last) break;
    stray = -s * e[j];
    e[j] *= c;
  }
}

/** With a zero at the end of the diagonal, rotates the rest of its column away. */
function clearLastColumn({ diagonal: d, above: e, v }: Bidiagonal, first: number, last: number): void {
  let stray = e[last - 1];
  e[last - 1] = 0;
  for (let j = last - 1; j >= first && stray !== 0; j--) {
    const r = length(d[j], stray);
    const [c, s] = [d[j] / r, stray / r];
    d[j] = r;
    rotate(v, j, last, c, s);
    if (j === first) break;
    stray = -s * e[j - 1];
    e[j - 1] *= c;
  }
}

/** Wilkinson's shift: the eigenvalue of the trailing 2×2 block of BᵀB that is nearer to its last entry. */
function shiftFor({ diagonal: d, above: e }: Bidiagonal, first: number, last: number): number {
  const upper = d[last - 1] ** 2 + (last - 1 > first ? e[last - 2] ** 2 : 0);
  const lower = d[last] ** 2 + e[last - 1] ** 2;
  const coupling = d[last - 1] * e[last - 1];
  const half = (upper - lower) / 2;
  return lower - coupling ** 2 / (half + (half < 0 ? -1 : 1) * length(half, coupling));
}

function sweep(b: Bidiagonal, first: number, last: number): void {
  const { diagonal: d, above: e } = b;
  let lead = d[first] ** 2 - shiftFor(b, first, last);
  let bulge = d[first] * e[first];
  for (let k = first; k < last; k++) {
    let r = length(lead, bulge);
    let c = r === 0 ? 1 : lead / r;
    let s = r === 0 ? 0 : bulge / r;
    if (k > first) e[k - 1] = r;
    lead = c * d[k] + s * e[k];
    e[k] = c * e[k] - s * d[k];
    bulge = s * d[k + 1];
    d[k + 1] *= c;
    rotate(b.v, k, k + 1, c, s);

    d[k] = r = length(lead, bulge);
    c = r === 0 ? 1 : lead / r;
    s = r === 0 ? 0 : bulge / r;
    lead = c * e[k] + s * d[k + 1];
    d[k + 1] = c * d[k + 1] - s * e[k];
    rotate(b.u, k, k + 1, c, s);
    if (k + 1 === last) break;
    bulge = s * e[k + 1];
    e[k + 1] *= c;
  }
  e[last - 1] = lead;
}

/** Leaves the singular values on the diagonal, in any order and with any signs. */
export function diagonalize(b: Bidiagonal): void {
  const { diagonal: d, above: e } = b;
  const size = [...d, ...e].reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  const negligible = (EPSILON * size) / 16;
  const splits = (k: number) =>
    Math.abs(e[k]) <= Math.max(negligible, (EPSILON / 2) * (Math.abs(d[k]) + Math.abs(d[k + 1])));
  for (let last = d.length - 1, sweeps = 0; last > 0; sweeps++) {
    if (sweeps > MOST_SWEEPS_PER_VALUE * d.length || !Number.isFinite(size)) {
      throw new NoConvergence("the singular values did not converge");
    }
    checkpoint();
    let first = last;
    while (first > 0 && !splits(first - 1)) first--;
    if (first > 0) e[first - 1] = 0;
    let zero = first;
    while (zero <= last && Math.abs(d[zero]) > negligible) zero++;
    if (first === last) last--;
    else if (zero > last) sweep(b, first, last);
    else {
      d[zero] = 0;
      if (zero < last) clearRow(b, zero, last);
      else clearLastColumn(b, first, last);
    }
  }
}
