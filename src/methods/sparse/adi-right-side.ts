/** The right-hand side as factors with few columns. */
import { QR } from "../../linalg/dense/qr";
import { singularFactors } from "../../linalg/low-rank/compress";
import { productOf, type Factored } from "../../linalg/low-rank/factored";
import { fillRandom } from "../../linalg/random";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { exactFactors } from "../../operator/low-rank";
import type { Coefficient, RightHandSide } from "../../operator/system";

/** The greatest rank that is looked for in a matrix given whole, and the spare samples that prove it. */
export const MOST_FOUND_RANK = 64;
const OVERSAMPLING = 8;
/** The residual for a right-hand side without factors takes work for each of its entries, stored or not. */
const MOST_SAMPLED_ENTRIES = 2e8;

/** Samples the range with random vectors (Halko, Martinsson and Tropp, 2011). Null if they do not exhaust it. */
function sampledFactors(scope: Scope, f: Coefficient, mostRank: number): Factored | null {
  return withScope((scratch) => {
    const samples = Math.min(f.rows, f.cols, mostRank + OVERSAMPLING);
    const random = scratch.matrix(f.cols, samples);
    fillRandom(random, 1);
    const takesAll = samples === f.cols && f.kind === "dense";
    const left = new QR(scratch, takesAll ? f : productOf(scratch, f, random)).q(scratch, "thin");
    const factors = singularFactors(scope, { left, right: productOf(scratch, f, left, { opA: "H" }) });
    return factors.left.cols <= mostRank || samples === Math.min(f.rows, f.cols) ? factors : null;
  });
}

/** New factors U·√Σ and V·√Σ; null when the side is not of low rank. */
export function compressedSide(scope: Scope, side: RightHandSide): Factored | null {
  return withScope((scratch) => {
    const exact = exactFactors(scratch, side);
    if (exact) return singularFactors(scope, exact);
    if (side.kind === "low-rank" || side.rows * side.cols > MOST_SAMPLED_ENTRIES) return null;
    return sampledFactors(scope, side, OVERSAMPLING) ?? sampledFactors(scope, side, MOST_FOUND_RANK);
  });
}

const ranks = new WeakMap<RightHandSide, number | null>();

/** The columns that the side's factors need at most; null when it is not of low rank. */
export function rankOfSide(side: RightHandSide): number | null {
  if (side.kind === "low-rank") return side.left.cols;
  if (side.kind === "sparse" && side.count === 0) return 0;
  if (!ranks.has(side))
    ranks.set(
      side,
      withScope((scope) => compressedSide(scope, side)?.left.cols ?? null),
    );
  return ranks.get(side) ?? null;
}
