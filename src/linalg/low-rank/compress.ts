/** Column compression. Both ways put the columns in descending order of weight, so that the last may be dropped. */
import { svd } from "../dense/svd";
import { scaleRowsAndColumns } from "../elementwise";
import type { Matrix } from "../matrix";
import { withScope, type Scope } from "../runtime/scope";
import { EPSILON, norm } from "../vector";
import { joined, productOf, triangularFactors, type Factored } from "./factored";

/** Singular values of a product below this fraction of the largest are its rounding errors. */
export const NOISE = 50 * EPSILON;

const countAbove = (values: ArrayLike<number>, fraction: number) =>
  Array.from(values).filter((value) => value > fraction * values[0]).length;

/** New factors in `scope`: x's own, times the small ones that `choose` makes from their triangular factors. */
function recombine(scope: Scope, x: Factored, choose: (scratch: Scope, small: Factored) => Factored): Factored {
  return withScope((scratch) => {
    const mix = choose(scratch, triangularFactors(scratch, x));
    const left = productOf(scope, x.left, mix.left);
    return { left, right: x.left === x.right && mix.left === mix.right ? left : productOf(scope, x.right, mix.right) };
  });
}

/** The factors U·√Σ and V·√Σ: the fewest columns, but with errors of NOISE·‖X‖ in every direction. */
export function singularFactors(scope: Scope, x: Factored): Factored {
  return recombine(scope, x, (scratch, { left, right }) => {
    const { u, values, v } = svd(scratch, productOf(scratch, left, right, { opB: "H" }));
    const rank = countAbove(values, NOISE);
    const mix = (other: Matrix, vectors: Matrix) => {
      const result = productOf(scratch, other, vectors.columns(0, rank), { opA: "H" });
      scaleRowsAndColumns(
        result,
        null,
        Array.from(values, (value) => 1 / Math.sqrt(value)),
      );
      return result;
    };
    return { left: mix(right, v), right: mix(left, u) };
  });
}

/**
 * Turns both factors by one unitary matrix, the right singular vectors of the two stacked. That resolves singular
 * values of X far below its rounding level, which matter once a stiff operator has magnified them. For X = Z·Zᴴ it
 * gives the fewest columns; otherwise it may keep more.
 */
export function rotatedFactors(scope: Scope, x: Factored): Factored {
  return recombine(scope, x, (scratch, { left, right }) => {
    const balance = Array.from({ length: left.cols }, (_, j) => {
      const ratio = Math.sqrt(norm(right.columns(j))) / Math.sqrt(norm(left.columns(j)));
      return ratio > 0 && ratio < Infinity ? ratio : 1;
    });
    const inverse = balance.map((ratio) => 1 / ratio);
    scaleRowsAndColumns(left, null, balance);
    scaleRowsAndColumns(right, null, inverse);
    const { values, v } = svd(scratch, left === right ? left : joined(scratch, [left, right], "below"));
    const kept = v.columns(0, countAbove(values, EPSILON));
    if (left === right) return { left: kept, right: kept };
    const other = joined(scratch, [kept], "beside");
    scaleRowsAndColumns(kept, balance, null);
    scaleRowsAndColumns(other, inverse, null);
    return { left: kept, right: other };
  });
}
