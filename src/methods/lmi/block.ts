/** One linear matrix inequality, with the primal and dual matrices that the interior-point method keeps for it. */
import { denseCopy } from "../../linalg/convert";
import { cholesky } from "../../linalg/dense/cholesky";
import { solveTriangular } from "../../linalg/dense/triangular";
import { hermitianEigen } from "../../linalg/eigen/hermitian";
import { copyOp, setIdentity } from "../../linalg/elementwise";
import { gemm } from "../../linalg/gemm";
import { Matrix } from "../../linalg/matrix";
import { checkpoint } from "../../linalg/runtime/interrupt";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { axpby, axpy, copy, scale, setZero } from "../../linalg/vector";

/**
 * S(v) = [Z T; Tᵀ I] ⪰ 0, with Z (p×p) and T (p×q) affine in v. Only the first p rows vary, so each coefficient F is
 * stored as the p×(p+q) matrix C = [Z/2 T], for which F = [C; 0] + [C; 0]ᵀ.
 */
export interface Inequality {
  p: number;
  q: number;
  /** C of the constant part. */
  constant: Matrix;
  /** Column j is C of variable j, column after column. */
  coefficients: Matrix;
  /** The multiplier starts as this multiple of I. */
  dualStart: number;
}

/** A column's entries seen as a matrix with `rows` rows. */
export const folded = (column: Matrix, rows: number) => new Matrix(rows, column.rows / rows, rows, column.address, 0);

const TIMES_TRANSPOSE = { opB: "T" } as const;

function symmetrise(a: Matrix): void {
  withScope((scope) => axpby(0.5, denseCopy(scope, a, "T"), 0.5, a));
}

/** How far M + t·Δ stays positive semidefinite, for M = L·Lᵀ: −1/θ, with θ the least eigenvalue of L⁻¹·Δ·L⁻ᵀ. */
function reach(factor: Matrix, delta: Matrix): number {
  return withScope((scope) => {
    const relative = denseCopy(scope, delta);
    solveTriangular(factor, relative, { side: "left", triangle: "lower" });
    solveTriangular(factor, relative, { side: "right", triangle: "lower", op: "T" });
    symmetrise(relative);
    const [least] = hermitianEigen(relative, null);
    return least < 0 ? -1 / least : Infinity;
  });
}

export class Block {
  readonly order: number;
  readonly S: Matrix;
  /** The multiplier of S. */
  readonly W: Matrix;
  readonly deltaS: Matrix;
  readonly deltaW: Matrix;
  /** Where the step aims W + W·ΔS·S⁻¹ + ΔW: zero for the predictor. */
  private readonly G: Matrix;
  private readonly inverseS: Matrix;
  private readonly factorS: Matrix;
  private readonly factorW: Matrix;
  private readonly square: Matrix;
  /** One C, as a column. */
  private readonly top: Matrix;

  constructor(
    scope: Scope,
    private readonly inequality: Inequality,
  ) {
    const order = (this.order = inequality.p + inequality.q);
    const next = () => scope.matrix(order, order);
    [this.S, this.W, this.deltaS, this.deltaW, this.G] = Array.from({ length: 5 }, next);
    [this.inverseS, this.factorS, this.factorW, this.square] = Array.from({ length: 4 }, next);
    this.top = scope.matrix(inequality.p * order, 1);
    setIdentity(this.W);
    scale(inequality.dualStart, this.W);
  }

  /** S ← S(v), and the factors of S and W. False if rounding has cost either its definiteness. */
  moveTo(v: Matrix): boolean {
    const { p, q, constant } = this.inequality;
    const { S, inverseS, factorS, factorW } = this;
    this.combine(v, constant, S);
    setIdentity(S.block(p, p, q, q));
    copy(S, factorS);
    copy(this.W, factorW);
    if (!cholesky(factorS) || !cholesky(factorW)) return false;
    setIdentity(this.square);
    solveTriangular(factorS, this.square, { side: "left", triangle: "lower" });
    gemm(this.square, this.square, inverseS, { opA: "T" });
    return true;
  }

  /** Hⱼₖ += ⟨Fⱼ, W·Fₖ·S⁻¹⟩ = ⟨Cⱼ, the first p rows of M + Mᵀ⟩, with M = W·Fₖ·S⁻¹, which is never formed whole. */
  addSchurComplement(H: Matrix): void {
    const { p, coefficients } = this.inequality;
    withScope((scope) => {
      const images = scope.like(coefficients);
      const [wide, small] = [scope.matrix(p, this.order), scope.matrix(p, p)];
      // The first p rows of A·F·B are A₁₁·C·B + A₁·Cᵀ·B₁, where A₁ and B₁ are the first p rows.
      const addRows = (A: Matrix, C: Matrix, B: Matrix, image: Matrix) => {
        gemm(C, B, wide);
        gemm(A.block(0, 0, p, p), wide, image, { beta: 1 });
        gemm(this.firstRows(A), C, small, TIMES_TRANSPOSE);
        gemm(small, this.firstRows(B), image, { beta: 1 });
      };
      for (let k = 0; k < coefficients.cols; k++) {
        checkpoint();
        const [C, image] = [folded(coefficients.columns(k), p), folded(images.columns(k), p)];
        addRows(this.W, C, this.inverseS, image);
        addRows(this.inverseS, C, this.W, image);
      }
      gemm(coefficients, images, H, { opA: "T", beta: 1 });
    });
  }

  aimAtOptimum(): void {
    setZero(this.G);
  }

  /** G ← (τ·I − ΔW·ΔS)·S⁻¹: the central path at τ, less the second-order error of the present direction. */
  aimAtCentre(tau: number): void {
    setIdentity(this.square);
    gemm(this.deltaW, this.deltaS, this.square, { alpha: -1, beta: tau });
    gemm(this.square, this.inverseS, this.G);
  }

  /** bⱼ += ⟨Fⱼ, G⟩ */
  addAim(b: Matrix): void {
    const { p, coefficients } = this.inequality;
    const C = folded(this.top, p);
    copyOp("T", this.G.columns(0, p), C);
    axpy(1, this.firstRows(this.G), C);
    gemm(coefficients, this.top, b, { opA: "T", beta: 1 });
  }

  /** ΔS ← Σ Δvⱼ·Fⱼ, and ΔW ← the symmetric part of G − W − W·ΔS·S⁻¹. Returns how far S and W may go along them. */
  follow(deltaV: Matrix): { primal: number; dual: number } {
    const { W, deltaS, deltaW, square } = this;
    this.combine(deltaV, null, deltaS);
    copy(this.G, deltaW);
    axpy(-1, W, deltaW);
    gemm(W, deltaS, square);
    gemm(square, this.inverseS, deltaW, { alpha: -1, beta: 1 });
    symmetrise(deltaW);
    return { primal: reach(this.factorS, deltaS), dual: reach(this.factorW, deltaW) };
  }

  private firstRows(a: Matrix): Matrix {
    return a.block(0, 0, this.inequality.p, this.order);
  }

  /** out ← F of (constant + Σ vⱼ·Cⱼ) */
  private combine(v: Matrix, constant: Matrix | null, out: Matrix): void {
    const { p, coefficients } = this.inequality;
    const C = folded(this.top, p);
    gemm(coefficients, v, this.top);
    if (constant) axpy(1, constant, C);
    setZero(out);
    copyOp("T", C, out.columns(0, p));
    axpy(1, C, this.firstRows(out));
  }
}
