/** Any small system of full rank, by LU (square) or QR (otherwise) of its Kronecker matrix. */
import * as z from "zod";
import { denseCopy } from "../../linalg/convert";
import { LU } from "../../linalg/dense/lu";
import { QR } from "../../linalg/dense/qr";
import { solveTriangular } from "../../linalg/dense/triangular";
import { SingularMatrix } from "../../linalg/errors";
import type { Matrix } from "../../linalg/matrix";
import { fillRandom } from "../../linalg/random";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { axpy, copy, EPSILON, norm, scale } from "../../linalg/vector";
import { gemm } from "../../linalg/gemm";
import { KroneckerForm } from "../../operator/kronecker";
import { kroneckerErrorBound } from "../../operator/kronecker-error";
import { equilibration, logarithmicScaling, scaledCopy, type Scaling } from "../../operator/kronecker-scaling";
import { kroneckerBytes, tooLargeForKronecker } from "../kronecker-cost";
import { Breakdown, type DirectMethod } from "../method";

/** In units of `kroneckerWork`: about half a minute, and about a second. */
const MOST_WORK = 4e11;
const MOST_QUICK_WORK = 2e10;
const POWER_STEPS = 4;

interface Factors {
  /** The least-squares solution of least norm, for each column. */
  solve(scope: Scope, b: Matrix): Matrix;
  /** Applies the inverse of KᵀK, or of KKᵀ for a wide K, in place. */
  solveNormal(z: Matrix): void;
}

function factorSquare(scope: Scope, k: Matrix): Factors {
  const lu = new LU(scope, k);
  return {
    solve(work, b) {
      const x = denseCopy(work, b);
      lu.solve(x);
      return x;
    },
    solveNormal: (z) => (["T", "N"] as const).forEach((op) => lu.solve(z, op)),
  };
}

function factorRectangular(scope: Scope, k: Matrix): Factors {
  const tall = k.rows > k.cols;
  const qr = new QR(scope, tall ? k : denseCopy(scope, k, "T"));
  const r = qr.r(scope);
  const divide = (z: Matrix, op: "N" | "T") => solveTriangular(r, z, { side: "left", triangle: "upper", op });
  return {
    solve(work, b) {
      const x = work.matrix(k.cols, b.cols);
      if (tall) qr.solve(denseCopy(work, b), x);
      else {
        const top = x.block(0, 0, k.rows, b.cols);
        copy(b, top);
        divide(top, "T");
        qr.applyQ(x, "N");
      }
      return x;
    },
    solveNormal: (z) => (["T", "N"] as const).forEach((op) => divide(z, op)),
  };
}

/** ‖K⁺‖₂ by the power method. */
function inverseNorm(factors: Factors, order: number): number {
  return withScope((scope) => {
    const z = scope.matrix(order, 1);
    fillRandom(z, 1);
    for (let step = 0; step < POWER_STEPS; step++) {
      scale(1 / norm(z), z);
      factors.solveNormal(z);
    }
    return Math.sqrt(norm(z));
  });
}

/** Row scaling would change a least-squares problem, and column scaling a least-norm one. */
function* scalingsFor(form: KroneckerForm): Generator<Scaling> {
  const { rows, cols } = form.matrix;
  yield equilibration(form, { rows: rows <= cols, columns: rows >= cols });
  if (rows === cols) yield logarithmicScaling(form);
}

/** Factors in the first scaling that is well conditioned, else in the best. */
function factor(scope: Scope, form: KroneckerForm): { scaling: Scaling; factors: Factors; condition: number } {
  const { rows, cols } = form.matrix;
  let best;
  for (const scaling of scalingsFor(form)) {
    const scaled = scaledCopy(scope, form.matrix, scaling.rows, scaling.columns);
    try {
      const factors = rows === cols ? factorSquare(scope, scaled) : factorRectangular(scope, scaled);
      const condition = cols === 0 ? 1 : scaling.norm * inverseNorm(factors, Math.min(rows, cols));
      if (condition < (best?.condition ?? 1 / EPSILON)) best = { scaling, factors, condition };
      if (condition < 1 / Math.sqrt(EPSILON)) break;
    } catch (error) {
      if (!(error instanceof SingularMatrix)) throw error;
    }
    scope.free(scaled);
  }
  if (best) return best;
  form.refuseUnderflow();
  throw new Breakdown("The Kronecker matrix is rank-deficient to working precision. Use svd.", {});
}

export const kronecker: DirectMethod = {
  kind: "direct",
  id: "kronecker",
  title: "Kronecker form",
  family: "direct",
  summary: "Any system of full rank with up to a few thousand unknown entries, by LU or QR of its Kronecker matrix.",
  citation: "Horn and Johnson, Topics in Matrix Analysis, chapter 4",
  options: z.object({}),
  applicable: (problem) => tooLargeForKronecker(problem, MOST_WORK) ?? true,
  suits: (problem) => tooLargeForKronecker(problem, MOST_QUICK_WORK) ?? true,
  memory: (problem) => 6 * kroneckerBytes(problem),

  prepare({ problem, scope }) {
    const form = new KroneckerForm(scope, problem);
    const { rows, cols } = form.matrix;
    const { scaling, factors, condition } = factor(scope, form);
    const apply = (work: Scope, b: Matrix) =>
      scaledCopy(work, factors.solve(work, scaledCopy(work, b, scaling.rows, null)), scaling.columns, null);
    const applyNormal = (work: Scope, gradient: Matrix) => {
      const weights = scaling.columns.map((weight) => weight * scaling.rows[0]);
      const z = scaledCopy(work, gradient, weights, null);
      factors.solveNormal(z);
      return scaledCopy(work, z, weights, null);
    };

    return {
      kind: "solver",
      leastSquares: rows !== cols,
      solve: (f, x) =>
        withScope((work) => {
          const [b, point] = [form.stack(work, f), form.coordinates(work, x)];
          // Only a wide system has several solutions to choose from.
          if (rows >= cols) return form.expand(apply(work, b), x);
          gemm(form.matrix, point, b, { alpha: -1, beta: 1 });
          axpy(1, apply(work, b), point);
          form.expand(point, x);
        }),
      sensitivity: () => ({
        condition,
        realSize: { rows, cols },
        errorBound: (x, residual) =>
          kroneckerErrorBound({ form, apply, applyNormal: rows > cols ? applyNormal : undefined }, x, residual),
      }),
    };
  },
};
