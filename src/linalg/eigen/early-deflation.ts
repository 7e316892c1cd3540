/** Aggressive early deflation. The kernel of the same name explains the spike. */
import { abs, complex, type Complex } from "../complex";
import { eigenKernels as kernels } from "../dense/householder";
import { setIdentity } from "../elementwise";
import { NoConvergence } from "../errors";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import type { Scope } from "../runtime/scope";
import { copy } from "../vector";
import { piecesOf, type Updates } from "./updates";
import { diagonalBlock, windowOn, type Active } from "./window";

/** Converged eigenvalues gather near the bottom, so the search ends after this share of the window fails in a row. */
const PATIENCE = 1 / 6;

function triangulariseWindow(window: number, order: number): void {
  for (let end = order; end > 0;) {
    checkpoint();
    end = kernels.deflateBlock(window, end);
    if (end < 0) throw new NoConvergence("the QR iteration did not converge");
  }
}

/**
 * Splits the converged eigenvalues off the last `order` rows of the active block, and returns the others among those
 * rows' eigenvalues, the lowest first. With the whole block as its window, it finishes the block.
 * Disposes of `scope`, or leaves that to `updates`.
 */
export function deflateEarly(scope: Scope, h: Matrix, active: Active, order: number, updates: Updates): Complex[] {
  const top = active.end - order;
  const isCoupled = top > active.start;
  const trailing = diagonalBlock(h, { start: top, end: active.end });
  // The window lies under its vectors, with a column to its left for the spike.
  const stack = scope.padded(2 * order, order + 1, h.isComplex);
  const [vectors, t] = [stack.block(0, 1, order, order), stack.block(order, 1, order, order)];
  const window = windowOn(scope, t, order);
  setIdentity(vectors);
  copy(trailing, t);
  if (isCoupled) stack.set(order, 0, h.get(top, top - 1));

  triangulariseWindow(window, order);
  const kept = isCoupled ? kernels.separateConverged(window, abs(stack.get(order, 0)), Math.ceil(PATIENCE * order)) : 0;
  const work = scope.doubles(4 * order);
  kernels.listEigenvalues(window, kept, work.byteOffset);
  const values = Array.from({ length: kept }, (_, k) => complex(work[2 * k], work[2 * k + 1])).reverse();
  if (kept === order) {
    scope.dispose();
    return values;
  }

  kernels.foldSpike(window, kept, work.byteOffset);
  copy(t, trailing);
  if (isCoupled) h.set(top, top - 1, stack.get(order, 0));
  updates.now(piecesOf(vectors, "right", h.block(active.start, top, top - active.start, order)));
  updates.outside(active, top, vectors, scope);
  return values;
}
