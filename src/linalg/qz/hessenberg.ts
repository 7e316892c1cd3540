/** Reduction to Hessenberg-triangular form by rotations (Moler and Stewart, 1973). */
import { checkpoint } from "../runtime/interrupt";
import { sizeAt, type Pencil } from "./pencil";

/** Makes a upper Hessenberg in its rows and columns up to `last`. Below them, those columns must be zero. */
export function reduceToHessenberg(pencil: Pencil, last: number): void {
  for (let j = 0; j + 2 <= last; j++) {
    checkpoint();
    for (let i = last; i >= j + 2; i--) if (sizeAt(pencil.a, i, j) !== 0) pencil.eliminate(i, j, last);
  }
}
