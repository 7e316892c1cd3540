/** Blocked reduction to Hessenberg form, after Quintana-Ortí and van de Geijn (2006). */
import { BlockReflector, blockWidth, clearBelow, expandReflectors, makeReflector } from "../dense/householder";
import { setIdentity } from "../elementwise";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";

const SUBTRACT = { alpha: -1, beta: 1 };

/**
 * Reduces the first columns of `a`, which holds the rows below the panel's first diagonal entry. The later columns
 * are only read: returns the block reflector and Y = A·V·T, with which the caller updates them all at once.
 */
function reducePanel(scope: Scope, a: Matrix, taus: Float64Array): { block: BlockReflector; y: Matrix } {
  const { rows, isComplex } = a;
  const block = new BlockReflector(scope, rows, taus.length, isComplex);
  const y = scope.padded(rows, taus.length, isComplex);
  const work = scope.matrix(taus.length, 2, isComplex);
  for (let j = 0; j < taus.length; j++) {
    checkpoint();
    const column = a.columns(j);
    const [earlierV, earlierY] = [block.v.columns(0, j), y.columns(0, j)];
    if (j > 0) {
      const [along, weighted] = [work.block(0, 0, j, 1), work.block(0, 1, j, 1)];
      gemm(earlierY, block.v.block(j - 1, 0, 1, j), column, { ...SUBTRACT, opB: "H" });
      gemm(earlierV, column, along, { opA: "H" });
      gemm(block.t.block(0, 0, j, j), along, weighted, { opA: "H" });
      gemm(earlierV, weighted, column, SUBTRACT);
    }
    const tail = a.block(j, j, rows - j, 1);
    const tau = (taus[j] = makeReflector(tail));
    const overlaps = block.append(j, tail, tau);
    if (tau === 0) continue;
    gemm(a.columns(j + 1, rows - j), block.v.block(j, j, rows - j, 1), y.columns(j), { alpha: tau, beta: 1 });
    gemm(earlierY, overlaps, y.columns(j), { alpha: -tau, beta: 1 });
  }
  return { block, y };
}

/** Overwrites a with H, where A = Q·H·Qᴴ, and fills q. */
export function hessenberg(a: Matrix, q: Matrix | null): void {
  const n = a.rows;
  const taus = new Float64Array(Math.max(0, n - 2));
  for (let k = 0; k < taus.length; k += blockWidth(n)) {
    const own = taus.subarray(k, k + blockWidth(n));
    const [below, width] = [n - k - 1, own.length];
    withScope((scope) => {
      const { block, y } = reducePanel(scope, a.block(k + 1, k, below, n - k), own);
      if (own.every((tau) => tau === 0)) return;
      const rest = a.block(k + 1, k + width, below, n - k - width);
      block.applyRight(a.block(0, k + 1, k + 1, below));
      gemm(y, block.v.block(width - 1, 0, rest.cols, width), rest, { ...SUBTRACT, opB: "H" });
      block.applyLeft(rest, "H");
    });
  }
  if (q) {
    setIdentity(q);
    if (n > 2) expandReflectors(a.block(1, 0, n - 1, n - 2), taus, q.block(1, 1, n - 1, n - 1));
  }
  clearBelow(a, 1);
}
