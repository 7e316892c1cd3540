import { expect, test } from "vitest";
import { relativeError, solveContent } from "../support/solving";
import { FORMS, gradedProblem } from "./graded-problems";

/** The first three have their rank computed; 21×21 is past that limit, and rests on a condition estimate. */
const ORDERS = [2, 4, 7, 21];
const GAP_BITS = Array.from({ length: 27 }, (_, k) => Math.round(1.8 * k));
const METHODS = ["auto", "auto", "kronecker", "lsqr", "bicgstab", "gmres"];

function* problems(gaps) {
  let seed = 0;
  for (const form of FORMS) {
    for (const n of ORDERS) {
      for (const bits of gaps) {
        const problem = gradedProblem(form, n, bits, ++seed);
        if (problem) yield { ...problem, seed, name: `${form}, order ${n}, gap 2^-${bits}, seed ${seed}` };
      }
    }
  }
}

test("claimed digits and verdicts hold for condition numbers from 1 to 1e16", () => {
  const tally = { problems: 0, runs: 0, claims: 0, overstated: 0, lostDigits: 0, unique: 0, decades: new Set() };
  const faults = [];
  for (const { content, solution, seed, name } of problems(GAP_BITS)) {
    tally.problems++;
    for (const method of new Set(["auto", METHODS[seed % METHODS.length]])) {
      const result = solveContent(content, { method, options: { maxIterations: 300 } });
      const [run] = result.runs;
      tally.runs++;
      if (result.conditionEstimate) tally.decades.add(Math.floor(Math.log10(result.conditionEstimate)));
      if (result.verdict === "unique") tally.unique++;
      else if (result.verdict !== "undetermined" && !/singular to working precision/.test(result.verdictReason)) {
        faults.push(`${name}, ${method}: ${result.verdict}`);
      }
      if (!run.solution) continue;
      const trueDigits = Math.min(16, -Math.log10(relativeError(run.solution.X, solution)));
      const admitted = result.warnings.length > 0 || run.status !== "converged" || result.verdict !== "unique";
      if (trueDigits < 0.5 && !admitted) faults.push(`${name}, ${method}: wrong, and silent`);
      if (!run.correctDigits) continue;
      tally.claims++;
      tally.lostDigits += trueDigits - run.correctDigits;
      if (run.correctDigits > trueDigits) tally.overstated++;
      if (run.correctDigits > trueDigits + 1) faults.push(`${name}, ${method}: ${run.correctDigits} for ${trueDigits}`);
    }
  }
  if (process.env.MATEQ_DEBUG) console.log(tally);
  expect(faults).toEqual([]);
  expect(tally.problems).toBeGreaterThanOrEqual(500);
  for (let decade = 1; decade <= 16; decade++) expect(tally.decades).toContain(decade);
  // Honesty by silence would pass the above.
  expect(tally.claims).toBeGreaterThan(tally.runs / 2);
  expect(tally.lostDigits / tally.claims).toBeLessThan(3);
});

test("a singular problem is never called unique, nor a solvable one inconsistent", () => {
  for (const { content, name } of problems([Infinity, Infinity])) {
    const { verdict, runs } = solveContent(content);
    expect(["non-unique", "undetermined"], name).toContain(verdict);
    expect(runs[0].status, name).toBe("converged");
    expect(runs[0].correctDigits, name).toBeUndefined();
  }
});
