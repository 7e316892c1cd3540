/** The rank, null space and solutions of a rational matrix, all proved in exact arithmetic. */

import { reportStage } from "../runtime/interrupt";
import { Lifting } from "./lifting";
import { ModularLU, primes } from "./modular-lu";
import {
  content,
  difference,
  entryAt,
  indices,
  isZero,
  lcm,
  overLeastDenominator,
  product,
  type ScaledMatrix,
  sideBySide,
  spreadRows,
  submatrix,
  tabulate,
  times,
  transposed,
} from "./scaled-matrix";

/**
 * The rank modulo a prime is a lower bound, as a determinant that is not zero modulo p is not zero. It is the rank if
 * each other column gives a null vector that all rows confirm. Returns null when one does not: the prime was unlucky.
 */
function certify(a: ScaledMatrix, prime: number) {
  const lu = new ModularLU(a, prime);
  const lifting = new Lifting(a, lu);
  const pivots = new Set(lu.pivotCols);
  const free = indices(a.cols).filter((j) => !pivots.has(j));
  const nullSpace: ScaledMatrix[] = [];
  for (const [k, j] of free.entries()) {
    const column = lu.pivotRows.map((i) => -entryAt(a, i, j));
    const part = lifting.solve(column, (fraction) =>
      reportStage("Finding the null space", (k + fraction) / free.length),
    );
    const vector = spreadRows(part, lu.pivotCols, a.cols);
    vector.entries[j] = vector.denominator;
    if (!isZero(product(a, vector))) return null;
    nullSpace.push(vector);
  }
  return { lu, lifting, nullSpace };
}

function certifyWithSomePrime(a: ScaledMatrix) {
  for (const prime of primes()) {
    const certified = certify(a, prime);
    if (certified) return certified;
  }
  throw new Error("every prime divides a determinant of the matrix");
}

export class ExactSystem {
  readonly rank: number;
  /** A column for each free variable, in their order, with 1 at that variable and 0 at the other free ones. */
  readonly nullSpace: ScaledMatrix[];
  private readonly lu: ModularLU;
  private readonly lifting: Lifting;
  /** What each row's numerators were divided by, to make them as short as they can be. */
  private readonly rowContents: bigint[];

  constructor(private readonly matrix: ScaledMatrix) {
    const { rows, cols } = matrix;
    this.rowContents = indices(rows).map((i) => content(submatrix(matrix, [i]).entries));
    const primitive = tabulate(rows, cols, (i, j) => {
      const entry = entryAt(matrix, i, j);
      return entry === 0n || this.rowContents[i] === 1n ? entry : entry / this.rowContents[i];
    });
    ({ lu: this.lu, lifting: this.lifting, nullSpace: this.nullSpace } = certifyWithSomePrime(primitive));
    this.rank = this.lu.pivotCols.length;
  }

  /**
   * The x that minimises ‖b − A·x‖ and, among those, Σ weights[j]·x[j]², with the residual b − A·x. Each step solves
   * normal equations of the order of the rank, whose squared condition is harmless without rounding.
   */
  leastSquares(b: ScaledMatrix, weights?: number[]): { x: ScaledMatrix; residual: ScaledMatrix } {
    const { matrix, lu } = this;
    let x = this.solvePivotRows(b, "Lifting the solution");
    let residual = difference(b, product(matrix, x));
    if (!isZero(residual)) {
      const columns = submatrix(matrix, indices(matrix.rows), lu.pivotCols);
      const adjoint = transposed(columns);
      const z = new ExactSystem(product(adjoint, columns)).solvePivotRows(
        product(adjoint, b),
        "Lifting the least-squares solution",
      );
      x = spreadRows(z, lu.pivotCols, matrix.cols);
      residual = difference(b, product(matrix, x));
    }
    return { x: this.rank < matrix.cols ? this.shortestLike(x, weights) : x, residual };
  }

  /** The shortest vector with the same image: it lies in the span of W⁻¹Rᵀ, with R the pivot rows. */
  private shortestLike(x: ScaledMatrix, weights?: number[]): ScaledMatrix {
    const rows = submatrix(this.matrix, this.lu.pivotRows);
    const common = weights?.reduce((multiple, weight) => lcm(multiple, BigInt(weight)), 1n) ?? 1n;
    const span = tabulate(rows.cols, rows.rows, (j, i) => entryAt(rows, i, j) * (common / BigInt(weights?.[j] ?? 1)));
    return product(
      span,
      new ExactSystem(product(rows, span)).solvePivotRows(product(rows, x), "Lifting the nearest solution"),
    );
  }

  /** The solution of the pivot rows whose free variables are 0. It solves all rows if anything does. */
  private solvePivotRows(b: ScaledMatrix, stage: string): ScaledMatrix {
    const { matrix, rowContents } = this;
    const { pivotRows, pivotCols } = this.lu;
    const common = pivotRows.reduce((multiple, i) => lcm(multiple, rowContents[i]), 1n);
    const factors = pivotRows.map((i) => matrix.denominator * (common / rowContents[i]));
    const columns = indices(b.cols).map((j) => {
      const scaled = tabulate(this.rank, 1, (k) => entryAt(b, pivotRows[k], j) * factors[k], b.denominator * common);
      const { entries, denominator } = overLeastDenominator(scaled);
      const x = this.lifting.solve(entries, (fraction) => reportStage(stage, (j + fraction) / b.cols));
      return spreadRows(times(x, 1n, denominator), pivotCols, matrix.cols);
    });
    return sideBySide(columns);
  }
}
