import { shapeText, type Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";
import { copy } from "../vector";
import {
  applyReflectors,
  BlockReflector,
  blockWidth,
  clearBelow,
  expandReflectors,
  makeReflector,
  reflectRows,
} from "./householder";
import { solveTriangular } from "./triangular";

function factorPanel(panel: Matrix, taus: Float64Array): void {
  for (let j = 0; j < panel.cols; j++) {
    const column = panel.block(j, j, panel.rows - j, 1);
    taus[j] = makeReflector(column);
    reflectRows(taus[j], column, panel.block(j, j + 1, column.rows, panel.cols - j - 1));
  }
}

/** A = Q·R by blocked Householder reflections, for any shape. The diagonal of R may have any sign or phase. */
export class QR {
  private readonly factors: Matrix;
  private readonly taus: Float64Array;

  constructor(scope: Scope, a: Matrix) {
    const { rows, cols } = a;
    this.factors = scope.padded(rows, cols, a.isComplex);
    this.taus = new Float64Array(Math.min(rows, cols));
    copy(a, this.factors);
    const width = blockWidth(cols);
    for (let k = 0; k < this.taus.length; k += width) {
      checkpoint();
      const taus = this.taus.subarray(k, k + width);
      const panel = this.factors.block(k, k, rows - k, taus.length);
      const rest = this.factors.block(k, k + panel.cols, rows - k, cols - k - panel.cols);
      factorPanel(panel, taus);
      if (rest.cols > 0) withScope((inner) => BlockReflector.of(inner, panel, taus).applyLeft(rest, "H"));
    }
  }

  /** The upper triangular factor, with min(rows, cols) rows. */
  r(scope: Scope): Matrix {
    const upper = this.factors.block(0, 0, this.taus.length, this.factors.cols);
    const r = scope.like(upper);
    copy(upper, r);
    clearBelow(r, 0);
    return r;
  }

  q(scope: Scope, extent: "thin" | "full"): Matrix {
    const { rows, isComplex } = this.factors;
    const q = scope.matrix(rows, extent === "thin" ? this.taus.length : rows, isComplex);
    expandReflectors(this.factors, this.taus, q);
    return q;
  }

  /** b ← op(Q)·b with the full Q. b must be complex if A is. */
  applyQ(b: Matrix, op: "N" | "H"): void {
    if (b.rows !== this.factors.rows)
      throw new RangeError(`Q of a ${shapeText(this.factors)} matrix times ${shapeText(b)}`);
    if (this.factors.isComplex && !b.isComplex) throw new TypeError("a complex Q cannot act on a real matrix in place");
    applyReflectors(this.factors, this.taus, b, op);
  }

  /** Fills x with the minimiser of ‖A·x − b‖, and leaves b as it is. A must have full column rank. */
  solve(b: Matrix, x: Matrix): void {
    withScope((scope) => {
      const rotated = scope.matrix(b.rows, b.cols, b.isComplex || this.factors.isComplex);
      copy(b, rotated);
      this.applyQ(rotated, "H");
      const { cols } = this.factors;
      const head = rotated.block(0, 0, cols, b.cols);
      solveTriangular(this.factors.block(0, 0, cols, cols), head, { side: "left", triangle: "upper" });
      copy(head, x);
    });
  }
}
