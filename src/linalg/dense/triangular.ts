import { conj, div } from "../complex";
import { denseCopy } from "../convert";
import { copyOp } from "../elementwise";
import { gemm } from "../gemm";
import { conjugates, opOf, transposes, type Matrix, type Op } from "../matrix";
import { withScope } from "../runtime/scope";
import { scale } from "../vector";
import { factorKernels } from "./factor-kernels";

const LEAF_ORDER = 24;

export interface TriangularOptions {
  side: "left" | "right";
  /** The triangle of t that is read. */
  triangle: "upper" | "lower";
  op?: Op;
  unitDiagonal?: boolean;
}

/** b ← op(t)⁻¹·b or b·op(t)⁻¹. Halving t puts nearly all the work into matrix products. */
export function solveTriangular(t: Matrix, b: Matrix, options: TriangularOptions): void {
  const { op = "N", unitDiagonal = false } = options;
  const lower = options.triangle === "lower";
  if (options.side === "right") {
    return withScope((scope) => {
      const transposed = denseCopy(scope, b, "T");
      solveTriangular(t, transposed, { ...options, side: "left", op: opOf(!transposes(op), conjugates(op)) });
      copyOp("T", transposed, b);
    });
  }

  const n = t.rows;
  if (n <= LEAF_ORDER && !t.isComplex) {
    for (const plane of b.isComplex ? [b.address, b.imagAddress] : [b.address]) {
      factorKernels.substitute(n, t.address, t.ld, lower, transposes(op), unitDiagonal, b.cols, plane, b.ld);
    }
  } else if (n === 1) {
    if (!unitDiagonal) scale(div(1, conjugates(op) ? conj(t.get(0, 0)) : t.get(0, 0)), b);
  } else if (n > 1) {
    const half = n > 8 ? 4 * Math.round(n / 8) : n >> 1;
    const top = { t: t.block(0, 0, half, half), b: b.block(0, 0, half, b.cols) };
    const bottom = { t: t.block(half, half, n - half, n - half), b: b.block(half, 0, n - half, b.cols) };
    const coupling = lower ? t.block(half, 0, n - half, half) : t.block(0, half, half, n - half);
    const [first, second] = lower !== transposes(op) ? [top, bottom] : [bottom, top];
    solveTriangular(first.t, first.b, options);
    gemm(coupling, first.b, second.b, { alpha: -1, beta: 1, opA: op });
    solveTriangular(second.t, second.b, options);
  }
}
