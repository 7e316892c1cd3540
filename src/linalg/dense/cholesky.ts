import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { scale, setZero } from "../vector";
import { solveTriangular } from "./triangular";

const LEAF_ORDER = 32;

function factorByColumns(a: Matrix): boolean {
  for (let j = 0; j < a.rows; j++) {
    const column = a.block(j, j, a.rows - j, 1);
    gemm(a.block(j, 0, a.rows - j, j), a.block(j, 0, 1, j), column, { alpha: -1, beta: 1, opB: "H" });
    const pivot = Math.sqrt(a.get(j, j).re);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    scale(1 / pivot, column);
    a.set(j, j, pivot);
    setZero(a.block(0, j, j, 1));
  }
  return true;
}

/**
 * Overwrites a Hermitian matrix, of which the lower triangle counts, with the lower triangular L of A = L·Lᴴ.
 * False, with `a` spoilt, when it is not positive definite.
 */
export function cholesky(a: Matrix): boolean {
  const n = a.rows;
  if (n <= LEAF_ORDER) return factorByColumns(a);
  const half = n >> 1;
  const rest = n - half;
  const [leading, below, trailing] = [
    a.block(0, 0, half, half),
    a.block(half, 0, rest, half),
    a.block(half, half, rest, rest),
  ];
  if (!cholesky(leading)) return false;
  solveTriangular(leading, below, { side: "right", triangle: "lower", op: "H" });
  gemm(below, below, trailing, { alpha: -1, beta: 1, opB: "H" });
  setZero(a.block(0, half, half, rest));
  return cholesky(trailing);
}
