import { abs, add, complex, conj, div, type Complex } from "../../linalg/complex";
import { denseCopy } from "../../linalg/convert";
import { productOf } from "../../linalg/low-rank/factored";
import type { Matrix } from "../../linalg/matrix";
import { frobeniusNorm } from "../../linalg/norms";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import type { SparseFactorization } from "../../linalg/sparse/factorization";
import { forEachNonZero, type SparseMatrix } from "../../linalg/sparse/matrix";
import { SparsePencil } from "../../linalg/sparse/pencil";
import { axpby, copy, scale } from "../../linalg/vector";

/** The new columns of one step. The solution of its k-th shifted system is Σ coordinates[k][i]·blocks[i]. */
export interface Extension {
  blocks: Matrix[];
  coordinates: Complex[][];
}

/** The pencil (A, E) on one side of X; with the op "H", that of the matrices' adjoints. A null E is the identity. */
export class AdiPencil {
  /** A rough size, never 0. */
  readonly typicalEigenvalue: number;
  private readonly pencil: SparsePencil;

  constructor(
    scope: Scope,
    private readonly a: SparseMatrix,
    private readonly e: SparseMatrix | null,
    private readonly op: "N" | "H",
  ) {
    this.pencil = new SparsePencil(scope, a, e);
    const ratio = frobeniusNorm(a) / (e ? frobeniusNorm(e) : Math.sqrt(a.rows));
    this.typicalEigenvalue = ratio > 0 && ratio < Infinity ? ratio : 1;
  }

  timesA(scope: Scope, x: Matrix): Matrix {
    return productOf(scope, this.a, x, { opA: this.op });
  }

  /** x itself without a mass matrix. */
  timesE(scope: Scope, x: Matrix): Matrix {
    return this.e ? productOf(scope, this.e, x, { opA: this.op }) : x;
  }

  /** A + p·E for each shift p; null where that is singular. */
  factor(scope: Scope, shifts: Complex[]): (SparseFactorization | null)[] {
    return this.pencil.factorAll(
      scope,
      shifts.map((p) => ({ alpha: 1, beta: this.op === "H" ? conj(p) : p })),
    );
  }

  factorBytes(shift: Complex): number {
    return this.pencil.factorBytes(shift.im !== 0 || this.a.isComplex || Boolean(this.e?.isComplex));
  }

  /** V = (A + p·E)⁻¹·W */
  single(scope: Scope, shifted: SparseFactorization, w: Matrix): Extension {
    const v = denseCopy(scope, w);
    shifted.solve(v, this.op);
    return { blocks: [v], coordinates: [[complex(1)]] };
  }

  /**
   * The steps with p and conj(p) together, for real data (Benner, Kürschner and Saak, 2013). Both solutions lie in the
   * span of Re V and D = Im V/Im p, which tends to −(A + p·E)⁻¹·E·V as p becomes real: V = Re V + i·Im p·D, and the
   * second is conj(V) + gamma·D.
   */
  double(scope: Scope, shifted: SparseFactorization, w: Matrix, p: Complex, gamma: Complex): Extension {
    const unit = Math.max(abs(p), abs(gamma));
    const v = denseCopy(scope, w, "N", p.im !== 0);
    shifted.solve(v, this.op);
    const d = scope.like(w);
    if (v.isComplex) axpby(unit / p.im, v.imagPart(), 0, d);
    else {
      copy(this.timesE(scope, v), d);
      shifted.solve(d, this.op);
      scale(-unit, d);
    }
    const alongD = [complex(0, p.im), add(gamma, complex(0, -p.im))];
    return { blocks: [v.realPart(), d], coordinates: alongD.map((along) => [complex(1), div(along, unit)]) };
  }

  /** Which of A and E is singular, if there is a mass matrix. */
  singularMember(): 0 | 1 | null {
    if (!this.e) return null;
    const isSingular = (alpha: number) =>
      withScope((scope) => !this.pencil.factorAll(scope, [{ alpha, beta: 1 - alpha }])[0]);
    return isSingular(0) ? 1 : isSingular(1) ? 0 : null;
  }

  /**
   * −1 if the eigenvalues, supposing that they share a half-plane, lie in the left one, else 1. Ritz values cannot
   * tell, as those of a non-normal matrix stray. The trace can, and so can |det(A + p·E)/det(A − p·E)| for any p > 0.
   */
  halfPlane(): number {
    let evidence = 0;
    if (!this.e) forEachNonZero(this.a, (i, j, re) => void (evidence += i === j ? re : 0));
    else {
      const logSize = (shift: number) =>
        withScope((scope) => this.factor(scope, [complex(shift)])[0]?.logDeterminant() ?? -Infinity);
      evidence = logSize(this.typicalEigenvalue) - logSize(-this.typicalEigenvalue);
    }
    return evidence > 0 ? 1 : -1;
  }
}
