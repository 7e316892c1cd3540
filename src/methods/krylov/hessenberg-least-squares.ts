import { abs, add, complex, conj, div, mul, neg, sub, type Scalar } from "../../linalg/complex";
import { EPSILON } from "../../linalg/vector";

/** min ‖β·e₁ − H·y‖ for an upper Hessenberg H that grows by columns, kept triangular by Givens rotations. */
export class HessenbergLeastSquares {
  private readonly columns: Scalar[][] = [];
  private readonly rotations: { c: Scalar; s: number }[] = [];
  private readonly side: Scalar[];

  constructor(beta: number) {
    this.side = [beta];
  }

  get residualNorm(): number {
    return abs(this.side[this.columns.length]);
  }

  /** Takes a column down to the diagonal, and the entry below it. False, with nothing added, if it depends on the others. */
  append(column: Scalar[], below: number): boolean {
    const k = this.columns.length;
    const size = column.reduce((largest: number, entry) => Math.max(largest, abs(entry)), below);
    this.rotations.forEach(({ c, s }, i) => {
      const upper = column[i];
      column[i] = add(mul(conj(c), upper), mul(s, column[i + 1]));
      column[i + 1] = sub(mul(c, column[i + 1]), mul(s, upper));
    });
    const pivot = Math.hypot(abs(column[k]), below);
    if (!(pivot > 10 * EPSILON * size)) return false;
    const [c, s] = [div(column[k], pivot), below / pivot];
    column[k] = complex(pivot);
    this.columns.push(column);
    this.rotations.push({ c, s });
    this.side.push(neg(mul(s, this.side[k])));
    this.side[k] = mul(conj(c), this.side[k]);
    return true;
  }

  solution(): Scalar[] {
    const y = this.side.slice(0, this.columns.length);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] = div(y[j], this.columns[j][j]);
      for (let i = 0; i < j; i++) y[i] = sub(y[i], mul(this.columns[j][i], y[j]));
    }
    return y;
  }
}
