/** The rate and error bounds of descent with a fixed step (Kittisopaporn, Chansangiam and Lewkeeratiyutkul, 2021). */
import { withScope } from "../../linalg/runtime/scope";
import { EPSILON, norm } from "../../linalg/vector";
import type { GradientTheory } from "../findings";
import type { FinishedRun, IterationContext } from "../method";
import type { Extremes } from "../ritz";
import type { GradientOptions, Plan } from "./plan";

/** 2/(λmin + λmax), held back from the edge by more than the error in λmax. */
export function optimalStep({ least, greatest }: Extremes): number {
  return greatest > 0 ? 2 / (greatest + Math.max(least, 4e-4 * greatest)) : 1;
}

/** ρ, or null while λmin, which Lanczos approaches from above, may still be much smaller. */
function contraction({ least, greatest, leastMoved, greatestMoved }: Extremes, h: number): number | null {
  if (!(least > 1e-7 * greatest && leastMoved <= 1e-3 * least)) return null;
  const rate = Math.max(Math.abs(1 - h * (least - 3 * leastMoved)), Math.abs(1 - h * (greatest + 3 * greatestMoved)));
  return rate < 1 ? rate : null;
}

/** ‖L*(R)‖/λmax, which the error cannot be below. */
function leastError({ L, f, x }: IterationContext<GradientOptions>, greatest: number): number {
  return withScope((scope) => norm(L.adjoint(L.residual(f, x, L.range(scope)), L.domain(scope)))) / greatest;
}

export function theoryOf(
  context: IterationContext<GradientOptions>,
  plan: Plan,
  run: FinishedRun,
): GradientTheory | undefined {
  const { extremes } = plan.spectrum;
  const { operatorScale, x } = context;
  const [lambdaMin, lambdaMax] = [extremes.least, extremes.greatest].map(
    (value) => value / operatorScale / operatorScale,
  );
  if (!(lambdaMax > 1e-307 && lambdaMax < 1e307)) return undefined;
  const convergenceRange: [number, number] = [0, plan.muFor(2 / extremes.greatest)];
  const theory = { lambdaMin, lambdaMax, convergenceRange, optimalMu: plan.muFor(optimalStep(extremes)) };
  const rate = contraction(extremes, plan.h);
  const { first, last } = plan.norms;
  if (rate === null || first === undefined) return theory;

  // The theorems are for exact arithmetic; each step adds a rounding error, which the later ones damp.
  const rounding = 4 * EPSILON * (norm(x) + first);
  const aPriori = (rate ** run.iterations * first + rounding) / (1 - rate);
  const aPosteriori = (rate * last + rounding) / (1 - rate);
  const revealsSmallerEigenvalue = leastError(context, extremes.greatest) > Math.min(aPriori, aPosteriori);
  if (revealsSmallerEigenvalue) return theory;
  const reduction = context.targetResidual / run.initialResidual;
  return {
    ...theory,
    rate,
    ...(reduction > 0 && { predictedIterations: Math.max(1, Math.ceil(Math.log(reduction) / Math.log(rate))) }),
    firstStepNorm: first * run.unit,
    aPrioriErrorBound: aPriori * run.unit,
    aPosterioriErrorBound: aPosteriori * run.unit,
  };
}
