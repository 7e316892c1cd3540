/** Plain, slow matrix arithmetic: the truth that the engine's own is tested against. */
import * as z from "../../src/linalg/complex";
import { conjugates, transposes } from "../../src/linalg/matrix";
import { fillRandom } from "../../src/linalg/random";

/** Entries are numbers or { re, im }. */
export function matrixOf(scope, rows) {
  const isComplex = rows.some((row) => row.some((entry) => z.imag(entry) !== 0));
  const result = scope.matrix(rows.length, rows[0].length, isComplex);
  rows.forEach((row, i) => row.forEach((entry, j) => result.set(i, j, entry)));
  return result;
}

/** A view inside a larger matrix, so that code which ignores `ld` fails. */
export function randomMatrix(scope, rows, cols, isComplex, seed) {
  const whole = scope.matrix(rows + 3, cols + 1, isComplex);
  fillRandom(whole, seed);
  return whole.block(1, 1, rows, cols);
}

export function tabulate(scope, rows, cols, entry) {
  const result = scope.matrix(rows, cols, true);
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) result.set(i, j, entry(i, j));
  return result;
}

export function naiveOp(scope, op, a) {
  const entry = (i, j) => (conjugates(op) ? z.conj(a.get(i, j)) : a.get(i, j));
  return transposes(op)
    ? tabulate(scope, a.cols, a.rows, (i, j) => entry(j, i))
    : tabulate(scope, a.rows, a.cols, entry);
}

/** The product of all the factors, as a complex matrix. */
export function naiveProduct(scope, ...factors) {
  return factors.reduce((a, b) =>
    tabulate(scope, a.rows, b.cols, (i, j) => {
      let sum = z.complex(0);
      for (let k = 0; k < a.cols; k++) sum = z.add(sum, z.mul(a.get(i, k), b.get(k, j)));
      return sum;
    }),
  );
}

/** The largest difference of two entries; NaN if any is. */
export function distance(a, b) {
  if (a.rows !== b.rows || a.cols !== b.cols) throw new Error("sizes differ");
  let largest = 0;
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) largest = Math.max(largest, z.abs(z.sub(a.get(i, j), b.get(i, j))));
  }
  return largest;
}
