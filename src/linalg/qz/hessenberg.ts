/**
 * Reduction to Hessenberg-triangular form by rotations (Moler and Stewart, 1973). Those that clear one column are found
 * first and applied together. The bases and the finished rows, which no later rotation depends on, take a panel's
 * rotations all at once, which suits the cache and divides among threads.
 */
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";
import { clearAt, sizeAt, type Pencil } from "./pencil";
import { RotationSequences } from "./sequences";

const PANEL_WIDTH = 32;

function isReduced({ a }: Pencil, j: number, last: number): boolean {
  for (let i = last; i >= j + 2; i--) if (sizeAt(a, i, j) !== 0) return false;
  return true;
}

function clearColumn({ a, b, rotation }: Pencil, j: number, last: number, sequences: RotationSequences): void {
  sequences.begin();
  for (let i = last; i >= j + 2; i--) {
    rotation.aimUp(a, i, j).applyToRows(a, i - 1, j, j + 1);
    clearAt(a, i, j);
    sequences.record(i - 1, rotation);
  }
  sequences.applyLatestToRows(a, j + 1, false);
  sequences.applyLatestToRows(b, j + 1, true);
}

/** Clears the subdiagonal that `clearColumn` has filled in b, leaving the rows above `top` for later. */
function restoreTriangle(pencil: Pencil, j: number, top: number, last: number, sequences: RotationSequences): void {
  const { b, rotation } = pencil;
  const [lowerA, lowerB] = [pencil.a, b].map((m) => m.block(top, 0, last + 1 - top, m.cols));
  sequences.begin();
  for (let i = last; i >= j + 2; i--) {
    rotation.aimRight(b, i, i - 1).applyToColumns(lowerB, i - 1, i + 1 - top);
    clearAt(b, i, i - 1);
    sequences.record(i - 1, rotation);
  }
  sequences.applyLatestToColumns(lowerA);
}

/** Reduces columns from `first` on, and returns the next one to look at. */
function reducePanel(scope: Scope, pencil: Pencil, first: number, last: number): number {
  const { a, b, q, z } = pencil;
  const top = first + 1;
  const [left, right] = [0, 1].map(() => new RotationSequences(scope, top, last - 1, PANEL_WIDTH));
  let j = first;
  for (; j < first + PANEL_WIDTH && !isReduced(pencil, j, last); j++) {
    checkpoint();
    clearColumn(pencil, j, last, left);
    restoreTriangle(pencil, j, top, last, right);
  }
  left.applyAllToColumns(q, -1);
  for (const m of [z, a.block(0, 0, top, a.cols), b.block(0, 0, top, b.cols)]) right.applyAllToColumns(m);
  return j;
}

/** Makes a upper Hessenberg in its rows and columns up to `last`. Below them, those columns must be zero. */
export function reduceToHessenberg(pencil: Pencil, last: number): void {
  for (let j = 0; j + 2 <= last;) {
    j = isReduced(pencil, j, last) ? j + 1 : withScope((scope) => reducePanel(scope, pencil, j, last));
  }
}
