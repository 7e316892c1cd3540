/** Rational matrices as integers over one denominator, so that sums and products take no greatest common divisors. */

import type Fraction from "fraction.js";
import type { Shape } from "../matrix";
import { checkpoint } from "../runtime/interrupt";

/** Column-major. The denominator is positive, and need not be the least. */
export interface ScaledMatrix extends Shape {
  entries: bigint[];
  denominator: bigint;
}

export const magnitude = (value: bigint) => (value < 0n ? -value : value);

export function gcd(a: bigint, b: bigint): bigint {
  for (let step = 1; b !== 0n; step++) {
    [a, b] = [b, a % b];
    if (step % 256 === 0) checkpoint();
  }
  return magnitude(a);
}

export const lcm = (a: bigint, b: bigint) => (a % b === 0n ? a : (a / gcd(a, b)) * b);

/** The greatest common divisor of all, or 1 if all are zero. */
export function content(values: bigint[], start = 0n): bigint {
  return values.reduce((common, value) => (common === 1n ? common : gcd(value, common)), start) || 1n;
}

export function tabulate(
  rows: number,
  cols: number,
  entry: (i: number, j: number) => bigint,
  denominator = 1n,
): ScaledMatrix {
  const entries: bigint[] = [];
  for (let j = 0; j < cols; j++) {
    checkpoint();
    for (let i = 0; i < rows; i++) entries.push(entry(i, j));
  }
  return { rows, cols, entries, denominator };
}

export const entryAt = (a: ScaledMatrix, i: number, j: number) => a.entries[i + j * a.rows];
export const zeros = (rows: number, cols: number) => tabulate(rows, cols, () => 0n);
export const identity = (order: number) => tabulate(order, order, (i, j) => (i === j ? 1n : 0n));
export const transposed = (a: ScaledMatrix) => tabulate(a.cols, a.rows, (i, j) => entryAt(a, j, i), a.denominator);
export const isZero = (a: ScaledMatrix) => a.entries.every((entry) => entry === 0n);
export const indices = (count: number) => Array.from({ length: count }, (_, k) => k);

export function fromFractions(rows: number, cols: number, values: Fraction[]): ScaledMatrix {
  const denominator = values.reduce((common, { d }) => lcm(common, d), 1n);
  return { rows, cols, entries: values.map(({ s, n, d }) => s * n * (denominator / d)), denominator };
}

export function submatrix(a: ScaledMatrix, rows: number[], cols = indices(a.cols)): ScaledMatrix {
  return tabulate(rows.length, cols.length, (i, j) => entryAt(a, rows[i], cols[j]), a.denominator);
}

/** The matrix of `rowCount` rows that has a's rows at these places, and zeros elsewhere. */
export function spreadRows(a: ScaledMatrix, places: number[], rowCount: number): ScaledMatrix {
  const result = { ...zeros(rowCount, a.cols), denominator: a.denominator };
  a.entries.forEach((entry, k) => (result.entries[places[k % a.rows] + Math.floor(k / a.rows) * rowCount] = entry));
  return result;
}

/** (numerator/denominator)·a */
export function times(a: ScaledMatrix, numerator: bigint, denominator = 1n): ScaledMatrix {
  const entries = numerator === 1n ? a.entries : a.entries.map((entry) => entry * numerator);
  return { ...a, entries, denominator: a.denominator * denominator };
}

/** The same matrices over one denominator. */
export function overCommonDenominator(matrices: ScaledMatrix[]): ScaledMatrix[] {
  const denominator = matrices.reduce((common, a) => lcm(common, a.denominator), 1n);
  return matrices.map((a) => ({ ...times(a, denominator / a.denominator), denominator }));
}

export function overLeastDenominator(a: ScaledMatrix): ScaledMatrix {
  const common = content(a.entries, a.denominator);
  return common === 1n
    ? a
    : { ...a, entries: a.entries.map((entry) => entry / common), denominator: a.denominator / common };
}

export function sum(a: ScaledMatrix, b: ScaledMatrix): ScaledMatrix {
  const [x, y] = overCommonDenominator([a, b]);
  return { ...x, entries: x.entries.map((entry, k) => entry + y.entries[k]) };
}

export const difference = (a: ScaledMatrix, b: ScaledMatrix) => sum(a, times(b, -1n));

/** Skips the zeros of both factors, of which Kronecker forms are mostly made. */
export function product(a: ScaledMatrix, b: ScaledMatrix): ScaledMatrix {
  const result = { ...zeros(a.rows, b.cols), denominator: a.denominator * b.denominator };
  const allRows = indices(a.rows);
  for (let k = 0; k < a.cols; k++) {
    let filledRows: number[] | undefined;
    for (let j = 0; j < b.cols; j++) {
      const factor = entryAt(b, k, j);
      if (factor === 0n) continue;
      checkpoint();
      filledRows ??= allRows.filter((i) => entryAt(a, i, k) !== 0n);
      for (const i of filledRows) result.entries[i + j * a.rows] += entryAt(a, i, k) * factor;
    }
  }
  return result;
}

/** [a b …] */
export function sideBySide(blocks: ScaledMatrix[]): ScaledMatrix {
  const alike = overCommonDenominator(blocks);
  const cols = blocks.reduce((total, block) => total + block.cols, 0);
  return { ...alike[0], cols, entries: alike.flatMap((block) => block.entries) };
}

/** [a; b; …] */
export const stacked = (blocks: ScaledMatrix[]) => transposed(sideBySide(blocks.map(transposed)));
