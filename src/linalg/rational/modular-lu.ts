/** Gaussian elimination modulo a prime, in doubles that hold integers. */

import { reportStage } from "../runtime/interrupt";
import { entryAt, indices, type ScaledMatrix } from "./scaled-matrix";

/** Residues are below 2²¹ in size, so a sum of up to MOST_RANK products is exact and needs one reduction only. */
export const PRIME_BITS = 21;
export const MOST_RANK = 2000;

/** Descending. Each is 3 modulo 4, so that −1 has no root: complex numbers then stay a field, and pivots come in pairs. */
export function* primes(): Generator<number> {
  for (let candidate = 2 ** PRIME_BITS - 1; candidate > 3; candidate -= 4) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) yield candidate;
  }
}

/** By Fermat's theorem, value^(p − 2). */
function inverse(value: number, prime: number): number {
  let result = 1;
  for (let exponent = prime - 2, power = value; exponent > 0; exponent >>= 1, power = (power * power) % prime) {
    if (exponent & 1) result = (result * power) % prime;
  }
  return result;
}

/** Clears column c below `pivotRow`, and leaves the multipliers in its place. The other entries stay unreduced. */
function eliminate(
  pivotRow: Float64Array,
  below: Float64Array[],
  c: number,
  pivotInverse: number,
  prime: number,
): void {
  const end = pivotRow.findLastIndex((entry) => entry !== 0) + 1;
  for (const row of below) {
    if (row[c] === 0) continue;
    const factor = (row[c] = ((row[c] % prime) * pivotInverse) % prime);
    for (let j = c + 1; j < end; j++) row[j] -= factor * pivotRow[j];
  }
}

function dot(row: Float64Array, x: Float64Array, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let k = from;
  for (; k + 1 < to; k += 2) {
    even += row[k] * x[k];
    odd += row[k + 1] * x[k + 1];
  }
  return even + odd + (k < to ? row[k] * x[k] : 0);
}

/** The LU factors of a largest submatrix that is regular modulo the prime, and so over the rationals too. */
export class ModularLU {
  readonly pivotRows: number[];
  /** The leftmost independent columns. */
  readonly pivotCols: number[] = [];
  private readonly pivotInverses: number[] = [];
  /** Each row of L and U together, with the range of its non-zero entries. */
  private readonly factors: { row: Float64Array; from: number; to: number }[];

  /** Of the numerators of `a`. */
  constructor(
    a: ScaledMatrix,
    readonly prime: number,
  ) {
    if (Math.min(a.rows, a.cols) > MOST_RANK)
      throw new RangeError(`elimination in doubles is exact up to rank ${MOST_RANK}`);
    const modulus = BigInt(prime);
    const rows = indices(a.rows).map((i) => {
      reportStage("Reducing modulo a prime", i / a.rows);
      return new Float64Array(a.cols).map((_, j) => (entryAt(a, i, j) === 0n ? 0 : Number(entryAt(a, i, j) % modulus)));
    });
    const order = indices(a.rows);
    for (let c = 0; c < a.cols; c++) {
      reportStage("Eliminating modulo a prime", c / a.cols);
      const k = this.pivotCols.length;
      const found = rows.findIndex((row, i) => i >= k && row[c] !== 0 && row[c] % prime !== 0);
      if (found < 0) continue;
      [rows[k], rows[found], order[k], order[found]] = [rows[found], rows[k], order[found], order[k]];
      for (let j = c; j < a.cols; j++) rows[k][j] %= prime;
      this.pivotCols.push(c);
      this.pivotInverses.push(inverse(rows[k][c], prime));
      eliminate(rows[k], rows.slice(k + 1), c, this.pivotInverses[k], prime);
    }
    this.pivotRows = order.slice(0, this.pivotCols.length);
    this.factors = this.pivotRows.map((_, i) => {
      const row = Float64Array.from(this.pivotCols, (c) => rows[i][c]);
      return { row, from: row.findIndex((entry) => entry !== 0), to: row.findLastIndex((entry) => entry !== 0) + 1 };
    });
  }

  /** In place: from residues for the pivot rows to residues, of either sign, for the pivot columns. */
  solve(x: Float64Array): void {
    const { factors, prime } = this;
    for (let i = 0; i < x.length; i++) x[i] = (x[i] - dot(factors[i].row, x, factors[i].from, i)) % prime;
    for (let i = x.length - 1; i >= 0; i--) {
      x[i] = (((x[i] - dot(factors[i].row, x, i + 1, factors[i].to)) % prime) * this.pivotInverses[i]) % prime;
    }
  }
}
