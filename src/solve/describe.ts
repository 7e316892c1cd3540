import { frobeniusNorm } from "../linalg/norms";
import { recognise } from "../operator/forms";
import { lowRankNorm } from "../linalg/low-rank-norm";
import type { LinearSystem } from "../operator/system";
import type { Problem } from "../problem/problem";
import type { ProblemDescription } from "./progress";

export function rightHandSideNorm({ rightHandSides }: LinearSystem): number {
  return Math.hypot(
    ...rightHandSides.map((side) =>
      side.kind === "low-rank" ? lowRankNorm(side.left, side.right) : frobeniusNorm(side),
    ),
  );
}

export function describeProblem(problem: Problem): ProblemDescription {
  return { ...problem.outline, form: recognise(problem).title, rightHandSideNorm: rightHandSideNorm(problem) };
}
