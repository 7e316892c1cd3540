/** The pseudo-inverse of a matrix of full rank, as factors: LU when it is square, and else QR. */
import { denseCopy } from "../convert";
import type { Matrix } from "../matrix";
import { fillRandom } from "../random";
import { withScope, type Scope } from "../runtime/scope";
import { copy, norm, scale } from "../vector";
import { LU } from "./lu";
import { QR } from "./qr";
import { solveTriangular } from "./triangular";

const POWER_STEPS = 4;

/** The operands must be complex if the matrix is. */
export interface FullRankFactors {
  /** The least-squares solution of least norm, for each column. */
  solve(scope: Scope, b: Matrix): Matrix;
  /** Applies the inverse of AᴴA, or of AAᴴ for a wide A, in place. */
  solveNormal(z: Matrix): void;
}

function factorSquare(scope: Scope, a: Matrix): FullRankFactors {
  const lu = new LU(scope, a);
  return {
    solve(work, b) {
      const x = denseCopy(work, b);
      lu.solve(x);
      return x;
    },
    solveNormal: (z) => (["H", "N"] as const).forEach((op) => lu.solve(z, op)),
  };
}

function factorRectangular(scope: Scope, a: Matrix): FullRankFactors {
  const { rows, cols } = a;
  const qr = new QR(scope, rows > cols ? a : denseCopy(scope, a, "H"));
  const r = qr.r(scope);
  const divide = (z: Matrix, op: "N" | "H") => solveTriangular(r, z, { side: "left", triangle: "upper", op });
  return {
    solve(work, b) {
      const x = work.matrix(cols, b.cols, b.isComplex);
      if (rows > cols) qr.solve(b, x);
      else {
        const top = x.block(0, 0, rows, b.cols);
        copy(b, top);
        divide(top, "H");
        qr.applyQ(x, "N");
      }
      return x;
    },
    solveNormal: (z) => (["H", "N"] as const).forEach((op) => divide(z, op)),
  };
}

/** With ‖A⁺‖₂ by the power method, which is not finite for some singular matrices. Others throw SingularMatrix. */
export function factorFullRank(scope: Scope, a: Matrix): FullRankFactors & { inverseNorm: number } {
  const factors = a.rows === a.cols ? factorSquare(scope, a) : factorRectangular(scope, a);
  return withScope((work) => {
    const z = work.matrix(Math.min(a.rows, a.cols), 1, a.isComplex);
    fillRandom(z, 1);
    for (let step = 0; step < POWER_STEPS; step++) {
      scale(1 / norm(z), z);
      factors.solveNormal(z);
    }
    return { ...factors, inverseNorm: Math.sqrt(norm(z)) };
  });
}
