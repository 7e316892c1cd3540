/**
 * The semidefinite program of a system. With Tᵢ the weighted residual of equation i, [Z Tᵢ; Tᵢᵀ I] ⪰ 0 says that
 * Z ⪰ Tᵢ·Tᵢᵀ. The variables are y, then those of Z, then ν ≥ ω·‖x − x₀‖² if ω > 0.
 */
import { copyOp } from "../../linalg/elementwise";
import type { Matrix, Shape } from "../../linalg/matrix";
import type { Scope } from "../../linalg/runtime/scope";
import { entryCount } from "../../linalg/tuple";
import { copy, scale } from "../../linalg/vector";
import type { LinearSystem } from "../../operator/system";
import { folded, type Inequality } from "./block";
import type { SemidefiniteProgram } from "./interior-point";
import type { Reduction } from "./reduction";

export type Objective = "spectral" | "trace";

interface Layout {
  /** For each equation, the size p×q of its real T, and whether that holds the residual transposed. */
  blocks: { p: number; q: number; isTransposed: boolean }[];
  /** The variables of Z: λ alone, or a lower triangle. */
  boundCount: number;
}

export function layoutOf({ rightHandSides, isComplex }: LinearSystem, objective: Objective): Layout {
  const planes = isComplex ? 2 : 1;
  // The work grows with p. Transposing changes no spectral norm, nor the trace of a Z that bounds one equation only.
  const mayTranspose = objective === "spectral" || rightHandSides.length === 1;
  const tallest = rightHandSides.reduce((most, { rows }) => Math.max(most, rows), 0);
  const blocks = rightHandSides.map(({ rows, cols }) =>
    mayTranspose
      ? { p: planes * Math.min(rows, cols), q: planes * Math.max(rows, cols), isTransposed: rows > cols }
      : { p: planes * tallest, q: planes * cols, isTransposed: false },
  );
  return { blocks, boundCount: objective === "spectral" ? 1 : (blocks[0].p * (blocks[0].p + 1)) / 2 };
}

/** Equation e's part of a column in the Kronecker matrix's row order: its real plane, then any imaginary one. */
function planesOf(column: Matrix, sides: Shape[], e: number): Matrix[] {
  const { rows, cols } = sides[e];
  const [offset, total] = [entryCount(sides.slice(0, e)), entryCount(sides)];
  const starts = column.rows > total ? [offset, total + offset] : [offset];
  return starts.map((start) => folded(column.block(start, 0, rows * cols, 1), rows));
}

/** T ← the matrix with these planes, over zero rows. A complex one becomes [Re −Im; Im Re]. */
function place([re, im]: (Matrix | undefined)[], isTransposed: boolean, T: Matrix): void {
  const put = (plane: Matrix | undefined, down: number, across: number, sign: number) => {
    if (!plane) return;
    const [rows, cols] = isTransposed ? [plane.cols, plane.rows] : [plane.rows, plane.cols];
    const target = T.block((down * T.rows) / 2, (across * T.cols) / 2, rows, cols);
    copyOp(isTransposed ? "T" : "N", plane, target);
    scale(sign, target);
  };
  put(re, 0, 0, 1);
  put(im && re, 1, 1, 1);
  put(im, 1, 0, 1);
  put(im, 0, 1, -1);
}

/** For each variable of Z, the places of its ones in the lower triangle. */
function boundEntries(objective: Objective, p: number): [number, number][][] {
  const indices = Array.from({ length: p }, (_, i) => i);
  if (objective === "spectral") return [indices.map((i) => [i, i])];
  return indices.flatMap((j) => indices.slice(j).map((i): [number, number][] => [[i, j]]));
}

function emptyInequality(scope: Scope, p: number, q: number, count: number, dualStart: number): Inequality {
  return { p, q, constant: scope.matrix(p, p + q), coefficients: scope.matrix(p * (p + q), count), dualStart };
}

/** [ν gᵀ; g I] ⪰ 0 with g = G·y. */
function normInequality(scope: Scope, G: Matrix, count: number): Inequality {
  const inequality = emptyInequality(scope, 1, G.rows, count, 1);
  copy(G, inequality.coefficients.block(1, 0, G.rows, G.cols));
  inequality.coefficients.set(0, count - 1, 0.5);
  return inequality;
}

/** `e` holds the weighted residuals at x₀, scaled to norm 1: then Z = 2·I bounds them strictly. */
export function buildProgram(
  scope: Scope,
  system: LinearSystem,
  objective: Objective,
  { U, G }: Reduction,
  e: Matrix,
): SemidefiniteProgram {
  const { blocks, boundCount } = layoutOf(system, objective);
  const rank = U.cols;
  const count = rank + boundCount + (G.rows > 0 ? 1 : 0);
  const [cost, start] = [scope.matrix(count, 1), scope.matrix(count, 1)];
  // The real form of a complex matrix has each singular value twice.
  const diagonalCost = objective === "trace" && system.isComplex ? 0.5 : 1;
  const sharers = objective === "trace" ? blocks.length : blocks.reduce((sum, { p }) => sum + p, 0);
  boundEntries(objective, blocks[0].p).forEach(([[i, j]], k) => {
    cost.set(rank + k, 0, i === j ? diagonalCost : 0);
    start.set(rank + k, 0, i === j ? 2 : 0);
  });

  const inequalities = blocks.map(({ p, q, isTransposed }, equation) => {
    const inequality = emptyInequality(scope, p, q, count, diagonalCost / sharers);
    const coefficient = (variable: number) => folded(inequality.coefficients.columns(variable), p);
    const placeIn = (C: Matrix, column: Matrix) =>
      place(planesOf(column, system.rightHandSides, equation), isTransposed, C.columns(p, q));
    placeIn(inequality.constant, e);
    for (let j = 0; j < rank; j++) placeIn(coefficient(j), U.columns(j));
    scale(-1, inequality.coefficients);
    boundEntries(objective, p).forEach((entries, k) => {
      for (const [i, j] of entries) coefficient(rank + k).set(i, j, i === j ? 0.5 : 1);
    });
    return inequality;
  });
  if (G.rows > 0) {
    inequalities.push(normInequality(scope, G, count));
    cost.set(count - 1, 0, 1);
    start.set(count - 1, 0, 1);
  }
  return { cost, start, inequalities };
}
