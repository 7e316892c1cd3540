/** What the iterative families and their driver share. */
import { z } from "zod";
import { fillRandom } from "../linalg/random";
import { withScope } from "../linalg/runtime/scope";
import type { Tuple } from "../linalg/tuple";
import { EPSILON, norm, scale } from "../linalg/vector";
import { operatorNormBound, tupleBytes, type Operator } from "../operator/operator";
import type { LinearSystem } from "../operator/system";
import type { Context } from "./method";

/** The options of the gradient test, for methods that can end at a least-squares solution. */
export const leastSquaresOptions = z.object({
  normalTolerance: z
    .number()
    .nonnegative()
    .default(1e-12)
    .describe("Stop at a least-squares solution when the gradient ‖L*(R)‖ is at most this times ‖L‖·‖R‖."),
  absoluteNormalTolerance: z
    .number()
    .nonnegative()
    .default(0)
    .describe("Stop at a least-squares solution when the gradient ‖L*(R)‖ is at most this."),
});

export type LeastSquaresOptions = z.infer<typeof leastSquaresOptions>;

/** A number for a message, to three digits. */
export function figure(value: number): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return String(value);
  return size >= 1e-3 && size < 1e5
    ? String(Number(value.toPrecision(3)))
    : value.toExponential(2).replace(/\.?0*e\+?/, "e");
}

/** Memory for a method that holds `count` tuples, besides the iterate, the driver's and the operator's own. */
export function tuplesMemory(system: LinearSystem, count: number): number {
  return (count + 8) * tupleBytes(system);
}

/** The size that rounding alone may give to f − L(x). */
export function roundingLevel(L: Operator, f: Tuple, x: Tuple): number {
  return 10 * EPSILON * operatorNormBound(L.system) * norm(x) + 10 * EPSILON * norm(f);
}

/** Scales x to norm 1, unless it is zero, and returns the norm that it had. */
export function normalise(x: Tuple): number {
  const size = norm(x);
  if (size > 0) scale(1 / size, x);
  return size;
}

/** ‖L‖₂ on the allowed structures, from below, by ten power steps. */
export function estimateNorm(L: Operator): number {
  return withScope((scope) => {
    const [v, u] = [L.domain(scope), L.range(scope)];
    fillRandom(u, 1);
    let estimate = 0;
    for (let step = 0; step < 10; step++) {
      normalise(L.adjoint(u, v));
      estimate = normalise(L.apply(v, u));
    }
    return estimate;
  });
}

/** For a method whose steps leave the range of L*, so that it ends at a solution but not at a particular one. */
export function warnOfNearest({ problem, warn }: Pick<Context, "problem" | "warn">, id: string): void {
  if (!problem.hints.some(({ nearest }) => nearest)) return;
  warn(`${id} only starts from "nearest": if there are many solutions, it may not find the nearest one. lsqr does.`);
}
