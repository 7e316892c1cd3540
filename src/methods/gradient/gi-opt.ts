import type * as z from "zod";
import { leastSquaresOptions } from "../iterative";
import { GRADIENT } from "./directions";
import { gradientMethod, type GradientMethod } from "./family";
import { muOption } from "./plan";
import { optimalStep, theoryOf } from "./theory";

const options = leastSquaresOptions.extend({ mu: muOption });

/** X ← X + μ·L*(R), by default with the μ that makes the contraction strongest. */
export const giOpt: GradientMethod<z.infer<typeof options>> = {
  ...gradientMethod(
    {
      id: "gi-opt",
      title: "Gradient iteration with the optimal step (GI-opt)",
      summary: "Any system, by the best fixed gradient step; reports its rate, error bounds and predicted iterations.",
      citation: "Kittisopaporn, Chansangiam and Lewkeeratiyutkul (2021)",
      options,
    },
    { direction: GRADIENT, step: () => 1, defaultStep: (spectrum) => optimalStep(spectrum.extremes) },
  ),
  findings(context, plan, run) {
    const theory = typeof plan === "string" ? undefined : theoryOf(context, plan, run);
    return theory ? { theory } : {};
  },
};
