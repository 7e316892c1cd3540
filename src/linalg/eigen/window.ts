import { eigenKernels as kernels, planeOf } from "../dense/householder";
import type { Matrix } from "../matrix";
import type { Scope } from "../runtime/scope";

/** An unreduced diagonal block of a Hessenberg matrix: indices start…end − 1. */
export interface Active {
  start: number;
  end: number;
}

export const diagonalBlock = (h: Matrix, { start, end }: Active): Matrix =>
  h.block(start, start, end - start, end - start);

/** Describes a square matrix, and the number of rows over it that hold its vectors, to the kernels. */
export function windowOn(scope: Scope, h: Matrix, above = 0): number {
  const window = scope.doubles(kernels.windowLength()).byteOffset;
  kernels.describeWindow(window, h.address, planeOf(h), h.ld, h.rows, above);
  return window;
}
