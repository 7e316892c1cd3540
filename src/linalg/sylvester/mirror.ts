/** Matrices that equal ± their transpose or conjugate transpose, of which only half need be computed. */
import { copyOp, shapeAfter } from "../elementwise";
import { gemm } from "../gemm";
import { transposes, type Matrix, type Op } from "../matrix";
import { scale } from "../vector";

/** X = sign·op(X) */
export interface Symmetry {
  op: "T" | "H";
  sign: number;
}

/** The block of op(m) at (i, j), as a view to which op is still to be applied. */
export function blockOfOp(m: Matrix, op: Op, i: number, j: number, rows: number, cols: number): Matrix {
  return transposes(op) ? m.block(j, i, cols, rows) : m.block(i, j, rows, cols);
}

export function mirrorInto({ op, sign }: Symmetry, source: Matrix, target: Matrix): void {
  copyOp(op, source, target);
  if (sign !== 1) scale(sign, target);
}

/** x ← (x + sign·op(x))/2, which has the symmetry exactly. */
export function symmetrise({ op, sign }: Symmetry, x: Matrix): void {
  const { re, im, ld } = x;
  const average = (plane: Float64Array, factor: number) => {
    for (let j = 0; j < x.cols; j++) {
      for (let i = 0; i <= j; i++) {
        const mean = plane[i + j * ld] / 2 + (factor * plane[j + i * ld]) / 2;
        plane[j + i * ld] = factor * mean;
        plane[i + j * ld] = mean;
      }
    }
  };
  average(re, sign);
  if (im) average(im, op === "H" ? -sign : sign);
}

/** Below this order, halving a product saves less than it costs. */
const LEAST_HALVED_ORDER = 96;

/** c ← a·opB(b), for a product that is known to have the symmetry. The result has it exactly. */
export function symmetricProduct(symmetry: Symmetry, a: Matrix, b: Matrix, opB: Op, c: Matrix): void {
  if (c.rows < LEAST_HALVED_ORDER) {
    gemm(a, b, c, { opB });
    return symmetrise(symmetry, c);
  }
  const depth = shapeAfter(opB, b).rows;
  const half = 4 * Math.round(c.rows / 8);
  const rest = c.rows - half;
  const [top, bottom] = [a.block(0, 0, half, depth), a.block(half, 0, rest, depth)];
  const [left, right] = [blockOfOp(b, opB, 0, 0, depth, half), blockOfOp(b, opB, 0, half, depth, rest)];
  gemm(top, right, c.block(0, half, half, rest), { opB });
  mirrorInto(symmetry, c.block(0, half, half, rest), c.block(half, 0, rest, half));
  symmetricProduct(symmetry, top, left, opB, c.block(0, 0, half, half));
  symmetricProduct(symmetry, bottom, right, opB, c.block(half, half, rest, rest));
}
