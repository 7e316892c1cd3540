import { recognise } from "../operator/forms";
import { sideNorm } from "../operator/low-rank";
import type { LinearSystem } from "../operator/system";
import type { Problem } from "../problem/problem";
import type { ProblemDescription } from "./progress";

export function rightHandSideNorm({ rightHandSides }: LinearSystem): number {
  return Math.hypot(...rightHandSides.map(sideNorm));
}

export function describeProblem(problem: Problem): ProblemDescription {
  return { ...problem.outline, form: recognise(problem).title, rightHandSideNorm: rightHandSideNorm(problem) };
}
