/** What the Krylov methods have in common. */
import { abs, type Scalar } from "../../linalg/complex";
import { shapeText } from "../../linalg/matrix";
import type { Tuple } from "../../linalg/tuple";
import { dot, EPSILON, realDot } from "../../linalg/vector";
import { isComplexLinear } from "../../operator/operator";
import type { LinearSystem } from "../../operator/system";
import type { Ending } from "../method";

export const KRYLOV = {
  kind: "iterative",
  family: "krylov",
  defaultMaxIterations: 10_000,
  // Their residuals spike on the way down.
  growthLimit: 1e12,
} as const;

export const normalEquationsAdvice = (): string =>
  "This method slows with the square of the condition number: try gcr, bicgstab on a square system, or auto.";

export const squareAdvice = (): string =>
  "lsqr cannot break down and also solves singular systems; auto chooses a direct method where one fits.";

/** ⟨u, v⟩, over the reals where L is linear over the reals only. */
export function innerProduct(system: LinearSystem): (u: Tuple, v: Tuple) => Scalar {
  return system.isComplex && isComplexLinear(system) ? dot : realDot;
}

/** True when L maps the unknowns into their own space, so that it has powers; otherwise why not. */
export function mapsIntoItself({ unknowns, rightHandSides }: LinearSystem): true | string {
  const instead = "Use lsqr, which solves any system.";
  const structured = unknowns.find(({ structure }) => structure);
  if (structured) return `It cannot keep ${structured.name} ${structured.structure}. ${instead}`;
  if (unknowns.length !== rightHandSides.length) {
    return `It needs as many equations as unknowns, not ${rightHandSides.length} for ${unknowns.length}. ${instead}`;
  }
  const misfit = unknowns.findIndex((unknown, i) => shapeText(unknown) !== shapeText(rightHandSides[i]));
  if (misfit < 0) return true;
  const [unknown, side] = [unknowns[misfit], rightHandSides[misfit]];
  return `It needs each equation to have its unknown's size, but ${unknown.name} is ${shapeText(unknown)} and its equation ${shapeText(side)}. ${instead}`;
}

/** Whether the inner product of two vectors with these norms is too small to divide by. */
export function vanishes(product: Scalar, firstNorm: number, secondNorm: number): boolean {
  const size = abs(product);
  return !(size > EPSILON * EPSILON * firstNorm * secondNorm && size < Infinity);
}

export const VANISHED_DIVISOR: Ending = {
  ended: "breakdown",
  reason: "An inner product that the method divides by has vanished.",
  recoverable: true,
};
