import * as z from "zod";
import { MOST_RANK } from "../../linalg/rational/modular-lu";
import type { DirectMethod } from "../method";
import { coefficientBits, fractionsOf, inFractions, isAffordable } from "./exact-cost";
import { factorInDoubles } from "./polynomial-double";
import { exactSeconds, solveExactly } from "./polynomial-exact";
import { constrainedSylvester } from "./polynomial-form";

const ALTERNATIVE = "Use auto.";
/** Rounding takes the last digit long before this degree, unless B is very special. */
const MOST_DOUBLE_DEGREE = 100;
/** Beyond this degree the method misses the default tolerance as a rule. */
const MOST_COMPARABLE_DEGREE = 12;
const MOST_COMPARABLE_ORDER = 200;

const options = z.object({
  precision: z
    .enum(["double", "exact"])
    .default("double")
    .describe("The arithmetic: doubles, which lose digits fast as B grows, or fractions."),
});

/**
 * With p the characteristic polynomial of B, A·X − X·B = C implies p(A)·X = H, which is solved together with any
 * constraints D·X = G. That is necessary but not sufficient, so the answer is checked in the original equations.
 */
export const polynomial: DirectMethod<z.output<typeof options>> = {
  kind: "direct",
  id: "polynomial",
  title: "Characteristic polynomial",
  family: "algebraic",
  summary:
    "Solves a small real Sylvester equation, also a singular one with constraints D·X = G, in doubles or in fractions.",
  citation: "Aliev and Larin (2017)",
  options,

  applicable(problem, { precision }) {
    const form = constrainedSylvester(problem);
    if (typeof form === "string") return `${form} Use svd or auto.`;
    const { n, m } = form;
    if (n > MOST_RANK || m > MOST_RANK)
      return `Its cost grows with the fourth power of the order, and the unknown is ${n}×${m}. ${ALTERNATIVE}`;
    if (precision !== "exact") {
      return (
        m <= MOST_DOUBLE_DEGREE ||
        `A characteristic polynomial of degree ${m} leaves no correct digit in double precision. ${ALTERNATIVE}`
      );
    }
    // The shortest numbers may be hopeless already, and then the fractions need not be read.
    const affordable = isAffordable(exactSeconds(n, m, 1), ALTERNATIVE);
    if (affordable !== true) return affordable;
    const system = inFractions(problem, 'Use "precision": "double".');
    if (typeof system === "string") return system;
    // An imaginary part too small for a double shows only now.
    const exactForm = constrainedSylvester(system);
    if (typeof exactForm === "string") return `${exactForm} Use exact.`;
    return isAffordable(exactSeconds(n, m, coefficientBits(system)), ALTERNATIVE);
  },

  suits({ unknowns: [{ rows, cols }] }) {
    return (
      (cols <= MOST_COMPARABLE_DEGREE && rows <= MOST_COMPARABLE_ORDER) || "It loses too many digits at this size."
    );
  },

  memory({ unknowns: [{ rows: n, cols: m }], rightHandSides }, { precision }) {
    const stackedRows = rightHandSides.reduce((total, { rows }) => total + rows, 0);
    return precision === "exact" ? 0 : 8 * (8 * n * n + 4 * m * m + 4 * stackedRows * (n + m));
  },

  prepare: ({ problem, options, scope }) =>
    options.precision === "exact" ? solveExactly(fractionsOf(problem)) : factorInDoubles(scope, problem),
};
