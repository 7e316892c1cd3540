/**
 * Dixon's p-adic lifting (1982). One factorization modulo p yields the solution digit by digit in base p, and the
 * fractions are recovered from enough digits (Wang, 1981). Numbers grow no longer than twice the answer's own.
 */

import { checkpoint } from "../runtime/interrupt";
import { type ModularLU, PRIME_BITS } from "./modular-lu";
import { bitLength } from "./nearest-double";
import { entryAt, indices, magnitude, type ScaledMatrix } from "./scaled-matrix";

const LIMB_BITS = BigInt(PRIME_BITS);
/** Fractions must be this many bits shorter than the digits allow, so that too few digits rarely pass for an answer. */
const SPARE_BITS = 10;
/** Recovery is tried whenever the digits have grown by this factor: most answers are far shorter than their bound. */
const GROWTH = 1.3;

/** The non-zero entries of a row, also cut into pieces short enough for exact products in doubles. */
interface SparseRow {
  cols: Int32Array;
  entries: bigint[];
  /** The most significant first. */
  limbs: Float64Array[];
  bits: number;
}

function sparseRow(a: ScaledMatrix, i: number, pivotCols: number[]): SparseRow {
  checkpoint();
  const cols = indices(pivotCols.length).filter((k) => entryAt(a, i, pivotCols[k]) !== 0n);
  const entries = cols.map((k) => entryAt(a, i, pivotCols[k]));
  const limbs: Float64Array[] = [];
  for (let rest = entries; rest.some((entry) => entry !== 0n); rest = rest.map((entry) => entry / (1n << LIMB_BITS))) {
    checkpoint();
    limbs.push(Float64Array.from(rest, (entry) => Number(entry % (1n << LIMB_BITS))));
  }
  const squaredNorm = entries.reduce((total, entry) => total + entry * entry, 0n);
  return { cols: Int32Array.from(cols), entries, limbs: limbs.reverse(), bits: bitLength(squaredNorm) / 2 };
}

function rowTimesDigits({ cols, limbs }: SparseRow, digits: Float64Array): bigint {
  let total = 0n;
  for (const limb of limbs) {
    let partial = 0;
    for (let k = 0; k < cols.length; k++) partial += limb[k] * digits[cols[k]];
    total = (total << LIMB_BITS) + BigInt(partial);
  }
  return total;
}

/** The least factor that brings a residue within the bound, by Euclid's algorithm stopped halfway. */
function denominatorOf(residue: bigint, modulus: bigint, bound: bigint): bigint {
  let [remainder, next, factor, nextFactor] = [modulus, magnitude(residue), 0n, 1n];
  while (next > bound) {
    checkpoint();
    const quotient = remainder / next;
    [remainder, next, factor, nextFactor] = [
      next,
      remainder - quotient * next,
      nextFactor,
      factor - quotient * nextFactor,
    ];
  }
  return magnitude(nextFactor);
}

/** Short fractions with these residues, or null. They share most of their denominator, so few need Euclid. */
function recover(residues: bigint[], modulus: bigint): ScaledMatrix | null {
  const bound = 1n << BigInt((bitLength(modulus) >> 1) - SPARE_BITS);
  const half = modulus / 2n;
  const nearestZero = (value: bigint) => {
    const residue = value % modulus;
    return residue > half ? residue - modulus : residue < -half ? residue + modulus : residue;
  };
  let denominator = 1n;
  const found: [numerator: bigint, denominator: bigint][] = [];
  for (const residue of residues) {
    checkpoint();
    const scaled = nearestZero(residue * denominator);
    const factor = denominatorOf(scaled, modulus, bound);
    denominator *= factor;
    if (denominator > bound) return null;
    found.push([factor === 1n ? scaled : nearestZero(scaled * factor), denominator]);
  }
  const entries = found.map(([numerator, own]) => numerator * (denominator / own));
  return { rows: entries.length, cols: 1, entries, denominator };
}

/** Solves with the regular submatrix of the integer matrix `a` that `lu` has factored. */
export class Lifting {
  private readonly rows: SparseRow[];

  constructor(
    a: ScaledMatrix,
    private readonly lu: ModularLU,
  ) {
    this.rows = lu.pivotRows.map((i) => sparseRow(a, i, lu.pivotCols));
  }

  /** For an integer right-hand side. The answer is returned only once it satisfies the equations exactly. */
  solve(b: bigint[], onProgress: (fraction: number) => void): ScaledMatrix {
    const prime = BigInt(this.lu.prime);
    const residual = [...b];
    const lifted = b.map(() => 0n);
    const digits = new Float64Array(b.length);
    const mostSteps = this.stepBound(b);
    for (let step = 1, modulus = 1n, nextTry = 2; ; step++) {
      onProgress(Math.min(1, step / mostSteps));
      residual.forEach((entry, i) => (digits[i] = Number(entry % prime)));
      this.lu.solve(digits);
      this.rows.forEach((row, i) => {
        residual[i] = (residual[i] - rowTimesDigits(row, digits)) / prime;
        if (digits[i] !== 0) lifted[i] += modulus * BigInt(digits[i]);
      });
      modulus *= prime;
      if (step < nextTry && step !== mostSteps) continue;
      const x = recover(lifted, modulus);
      if (x && this.satisfies(x, b)) return x;
      if (step >= mostSteps) throw new Error("p-adic lifting passed Hadamard's bound without an answer");
      nextTry = step * GROWTH;
    }
  }

  /** By Cramer's rule, numerators and denominator are determinants, which Hadamard's inequality bounds. */
  private stepBound(b: bigint[]): number {
    const rightBits = bitLength(b.reduce((total, entry) => total + magnitude(entry), 1n));
    const bits = this.rows.reduce((total, row) => total + row.bits, rightBits);
    return Math.ceil((2 * (bits + SPARE_BITS + 2)) / Math.log2(this.lu.prime)) + 1;
  }

  private satisfies(x: ScaledMatrix, b: bigint[]): boolean {
    return this.rows.every(({ cols, entries }, i) => {
      checkpoint();
      return entries.reduce((total, entry, k) => total + entry * x.entries[cols[k]], 0n) === b[i] * x.denominator;
    });
  }
}
