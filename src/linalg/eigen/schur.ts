/** The real and the complex Schur decomposition. */
import { complex, conj, type Complex } from "../complex";
import { makeReflector, reflectRows } from "../dense/householder";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { withScope } from "../runtime/scope";
import { copy, scale } from "../vector";
import { balance } from "./balance";
import { hessenberg } from "./hessenberg";
import { iterateQR } from "./multishift";
import { scaleIntoRange } from "./range";

/**
 * Overwrites A in t with T and fills q, where A = Q·T·Qᴴ. A complex T is upper triangular. A real one has a 2×2 block
 * [a b; c a] with b·c < 0 for each pair of complex eigenvalues, and exact zeros elsewhere below the diagonal.
 * q is complex exactly if t is. Throws NoConvergence.
 */
export function schur(t: Matrix, q: Matrix | null): void {
  const factor = scaleIntoRange(t);
  hessenberg(t, q);
  iterateQR(t, q);
  scale(1 / factor, t);
}

/** The imaginary part of the eigenvalues of the standardised real block at k. */
const pairHeight = (t: Matrix, k: number) =>
  Math.sqrt(Math.abs(t.get(k, k + 1).re)) * Math.sqrt(Math.abs(t.get(k + 1, k).re));

const startsPair = (t: Matrix, k: number) => k + 1 < t.rows && t.get(k + 1, k).re !== 0;

/** The eigenvalues of a Schur form, in the order of its diagonal. Of a pair, the one above the real axis is first. */
export function schurEigenvalues(t: Matrix): Complex[] {
  const values: Complex[] = [];
  for (let k = 0; k < t.rows; k = values.length) {
    if (!startsPair(t, k)) values.push(t.get(k, k));
    else values.push(...[1, -1].map((sign) => complex(t.get(k, k).re, sign * pairHeight(t, k))));
  }
  return values;
}

/** Leaves a as it is. */
export function eigenvalues(a: Matrix): Complex[] {
  return withScope((scope) => {
    const t = scope.padded(a.rows, a.cols, a.isComplex);
    copy(a, t);
    balance(t);
    schur(t, null);
    return schurEigenvalues(t);
  });
}

/** Makes complex copies of a real Schur form and its vectors into a complex Schur form, in place. */
export function complexSchurFromReal(t: Matrix, q: Matrix | null): void {
  withScope((scope) => {
    const n = t.rows;
    const [v, along] = [scope.matrix(2, 1, true), scope.matrix(n, 1, true)];
    for (let k = 0; k < n; k++) {
      if (!startsPair(t, k)) continue;
      const value = complex(t.get(k, k).re, pairHeight(t, k));
      // The reflector whose first column is the block's eigenvector for that value.
      v.set(0, 0, complex(0, value.im));
      v.set(1, 0, t.get(k + 1, k));
      const tau = makeReflector(v);
      v.set(0, 0, 1);
      reflectRows(tau, v, t.block(k, k, 2, n - k));
      for (const pair of [t.block(0, k, k + 2, 2), ...(q ? [q.columns(k, 2)] : [])]) {
        const product = along.block(0, 0, pair.rows, 1);
        gemm(pair, v, product);
        gemm(product, v, pair, { alpha: -tau, beta: 1, opB: "H" });
      }
      t.set(k, k, value);
      t.set(k + 1, k + 1, conj(value));
      t.set(k + 1, k, 0);
    }
  });
}
