/** One multishift QR sweep. The kernels in chain.ts and strip.ts do the arithmetic. */
import type { Complex } from "../complex";
import { eigenKernels as kernels } from "../dense/householder";
import type { Matrix } from "../matrix";
import type { Scope } from "../runtime/scope";
import { piecesOf, type Updates } from "./updates";
import { diagonalBlock, windowOn, type Active } from "./window";

/** The shifts of one bulge. For a real matrix they are real or conjugate. */
export type ShiftPair = [Complex, Complex];

/** Chases a bulge for each pair of shifts through the active block. Leaves `scope` to `updates`. */
export function sweep(scope: Scope, h: Matrix, active: Active, pairs: ShiftPair[], updates: Updates): void {
  const block = diagonalBlock(h, active);
  const n = block.rows;
  const window = windowOn(scope, block);
  const chain = scope.doubles(kernels.chainLength(n, pairs.length, h.isComplex)).byteOffset;
  const endLeg = kernels.describeChain(chain, n, pairs.length);
  const shifts = scope.doubles(4 * pairs.length);
  shifts.set(pairs.flat().flatMap(({ re, im }) => [re, im]));

  kernels.chaseLeg(window, chain, 0, shifts.byteOffset);
  const rowsLeftBehind = [];
  for (let leg = 1; leg < endLeg; leg++) {
    // Columns catch up on the earlier legs when the chain reaches them, and rows on the later legs at the end.
    const [reached, passed] = [kernels.legBottom(chain, leg - 1), kernels.legTop(chain, leg - 1)];
    const columns = block.columns(reached, kernels.legBottom(chain, leg) - reached);
    const rows = block.block(passed, 0, kernels.legTop(chain, leg) - passed, n);
    updates.now(piecesOf({ chain, firstLeg: 0, endLeg: leg }, "left", columns));
    rowsLeftBehind.push(...piecesOf({ chain, firstLeg: leg, endLeg }, "right", rows));
    kernels.chaseLeg(window, chain, leg, shifts.byteOffset);
  }
  updates.now(rowsLeftBehind);
  updates.outside(active, active.start, { chain, firstLeg: 0, endLeg }, scope);
}
