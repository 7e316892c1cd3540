import { withScope } from "../../../src/linalg/runtime/scope";
import { SILENT, type DirectMethod, type ExactAnswer, type Solver } from "../../../src/methods/method";
import type { Problem } from "../../../src/problem/problem";
import { problemOf } from "../../support/problem";

const COMMON = { relativeTolerance: 1e-10, absoluteTolerance: 0, maxIterations: 0, refine: 0 };

export function applicability<O>(method: DirectMethod<O>, content: object, options: O): true | string {
  return withScope((scope) => method.applicable(problemOf(scope, content), options));
}

export function prepared<O, T>(
  method: DirectMethod<O>,
  content: object,
  options: O,
  use: (result: Solver | ExactAnswer, problem: Problem) => T,
): T {
  return withScope((scope) => {
    const problem = problemOf(scope, content);
    const applicable = method.applicable(problem, options);
    if (applicable !== true) throw new Error(applicable);
    return use(
      method.prepare({
        problem,
        options: { ...COMMON, ...options },
        scope,
        ...SILENT,
      }),
      problem,
    );
  });
}

export function exactAnswer<O>(method: DirectMethod<O>, content: object, options: O): ExactAnswer {
  return prepared(method, content, options, (result) => {
    if (result.kind !== "exact") throw new Error("the answer is not exact");
    return result;
  });
}

/** An exact matrix in MATLAB's notation, without the brackets. */
export function written({ rows, cols, text = [] }: ExactAnswer["solution"][number]): string {
  const row = (i: number) => Array.from({ length: cols }, (_, j) => text[i + j * rows]).join(" ");
  return Array.from({ length: rows }, (_, i) => row(i)).join("; ");
}
