import type { Scope } from "../../src/linalg/runtime/scope";
import type { Problem } from "../../src/problem/problem";
import { readProblem } from "../../src/problem/read";

/** Reads a JSON problem file's content, such as { equation: "AX = B", matrices: { A: [[1]], B: "ones(1, 2)" } }. */
export function problemOf(scope: Scope, content: unknown): Problem {
  return readProblem({ path: "problem.mateq.json", content }, scope);
}
