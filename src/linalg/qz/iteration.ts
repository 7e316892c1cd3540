/** The QZ iteration of Moler and Stewart (1973) on a Hessenberg-triangular pencil. */
import { NoConvergence } from "../errors";
import { checkpoint } from "../runtime/interrupt";
import { EPSILON } from "../vector";
import { clearAt, sizeAt, type Block, type Pencil } from "./pencil";
import { exceptionalShifts, trailingShifts } from "./shifts";
import { chaseBulge } from "./sweep";

/** After this many sweeps without a deflation, one takes exceptional shifts. */
const PATIENCE = 8;
const MOST_SWEEPS = 300;

/**
 * Where the unreduced block that ends at `last` begins. A subdiagonal entry is judged by its neighbours, which keeps
 * the small eigenvalues of a graded pencil, or by the whole of a, which is as stable, once progress has stalled.
 */
function unreducedStart({ a, sizes }: Pencil, { first, last }: Block, stalled: boolean): number {
  for (let k = last; k > first; k--) {
    const neighbours = sizeAt(a, k - 1, k - 1) + sizeAt(a, k, k);
    if (sizeAt(a, k, k - 1) > EPSILON * Math.max(neighbours, (stalled ? 1 : EPSILON) * sizes.a)) continue;
    clearAt(a, k, k - 1);
    return k;
  }
  return first;
}

/** Moves a negligible diagonal entry of b, if there is one, to the end of the block and splits it off there. */
function deflateInfinite(pencil: Pencil, { first, last }: Block): boolean {
  const { a, b, rotation, sizes } = pencil;
  let k = last;
  while (k >= first && sizeAt(b, k, k) > EPSILON * sizes.b) k--;
  if (k < first) return false;
  clearAt(b, k, k);
  for (; k <= last; k++) {
    const row = Math.min(k + 1, last);
    if (k < last) {
      rotation.aimUp(b, row, row);
      pencil.rotateRows(k, Math.max(k - 1, first));
      clearAt(b, row, row);
    }
    if (k === first) continue;
    rotation.aimRight(a, row, k - 1);
    pencil.rotateColumns(k - 1, row);
    clearAt(a, row, k - 1);
  }
  return true;
}

/** Works on an unreduced block; or returns false, to leave it to one plain sweep. */
type Accelerator = (pencil: Pencil, block: Block) => boolean;

/** Makes a block triangular, but for 2×2 blocks that hold the complex pairs of a real pencil. */
export function iterate(pencil: Pencil, whole: Block, accelerate?: Accelerator): void {
  for (let last = whole.last, sweeps = 0; last >= whole.first;) {
    const block = { first: unreducedStart(pencil, { first: whole.first, last }, sweeps >= PATIENCE), last };
    if (deflateInfinite(pencil, block) && block.first < last) continue;
    const order = last - block.first + 1;
    const shifts = order > 1 ? trailingShifts(pencil, last) : [];
    if (order === 1 || order === shifts.length) {
      last -= order;
      sweeps = 0;
      continue;
    }
    if (++sweeps > MOST_SWEEPS) throw new NoConvergence("The QZ iteration did not converge.");
    if (accelerate) checkpoint();
    if (sweeps % PATIENCE === 0) chaseBulge(pencil, block, exceptionalShifts(pencil, block, sweeps));
    else if (!accelerate?.(pencil, block)) chaseBulge(pencil, block, shifts);
  }
}
