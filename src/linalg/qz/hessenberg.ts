/**
 * Reduction to Hessenberg-triangular form by rotations (Moler and Stewart, 1973). Those that clear one column are found
 * first and applied together, which suits the cache and divides among threads.
 */
import { checkpoint } from "../runtime/interrupt";
import { withScope } from "../runtime/scope";
import { clearAt, sizeAt, type Pencil } from "./pencil";
import { RotationSequence } from "./rotation";

function clearColumn({ a, b, q, rotation }: Pencil, j: number, last: number, sequence: RotationSequence): void {
  for (let i = last; i >= j + 2; i--) {
    rotation.aimUp(a, i, j).applyToRows(a, i - 1, j, j + 1);
    clearAt(a, i, j);
    sequence.record(i - 1, rotation);
  }
  sequence.applyToRows(a, j + 1, false);
  sequence.applyToRows(b, j + 1, true);
  sequence.applyToColumns(q, q.rows, -1);
}

/** Clears the subdiagonal that `clearColumn` has filled in b. */
function restoreTriangle({ a, b, z, rotation }: Pencil, j: number, last: number, sequence: RotationSequence): void {
  for (let i = last; i >= j + 2; i--) {
    rotation.aimRight(b, i, i - 1).applyToColumns(b, i - 1, i + 1);
    clearAt(b, i, i - 1);
    sequence.record(i - 1, rotation);
  }
  sequence.applyToColumns(a, last + 1);
  sequence.applyToColumns(z, z.rows);
}

/** Makes a upper Hessenberg in its rows and columns up to `last`. Below them, those columns must be zero. */
export function reduceToHessenberg(pencil: Pencil, last: number): void {
  withScope((scope) => {
    const sequence = new RotationSequence(scope, last - 1);
    for (let j = 0; j + 2 <= last; j++) {
      let i = last;
      while (i >= j + 2 && sizeAt(pencil.a, i, j) === 0) i--;
      if (i < j + 2) continue;
      checkpoint();
      clearColumn(pencil, j, last, sequence);
      restoreTriangle(pencil, j, last, sequence);
    }
  });
}
