import { describe, expect, it } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { example, iterate, methodOf, sylvester } from "../../support/iterative";
import { problemOf } from "../../support/problem";

/** With the singular values 1, 2 and 3, so that λmin = 1 and λmax = 9. */
const DIAGONAL = {
  equation: "A*X = C",
  matrices: { A: "diag(1:3)", C: "A*ones(3, 2)" },
  unknowns: { X: { exact: "ones(3, 2)" } },
};

describe("published figures", () => {
  it.each([
    [6.5398e-4, 0.0058],
    [2.5e-7, 0.9629],
    [9.853e-5, 0.0446],
  ])("Table 1 of Kittisopaporn et al.: the step %d leaves %d", (mu, residual) => {
    expect(iterate(example("kittisopaporn-5-1"), "gi-opt", { mu, maxIterations: 99 }).relativeResidual).toBeCloseTo(
      residual,
      4,
    );
  });

  it.each([
    [2, 9.8701e-5],
    [10, 1.68e-5],
    [100, 1.4951e-5],
  ])("the optimal step of their Example 5.2 at n = %d is %d", (n, mu) => {
    const { chosen } = iterate(example("kittisopaporn-5-2", { n }), "gi-opt", { maxIterations: 1 });
    expect(chosen.mu / mu).toBeCloseTo(1, 2.8);
  });

  it("the two-step RGI of Zhang and Sheng reaches their solutions", () => {
    expect(iterate(example("zhang-sheng-1"), "rgi", { omega: 0.4, mu1: 0.0026, mu2: 0.0017 }).error).toBeLessThan(1e-7);
    expect(iterate(example("zhang-sheng-2"), "rgi", { mu1: 0.0021, mu2: 0.0021 }).error).toBeLessThan(1e-7);
  });
});

describe("the schemes", () => {
  // On 2x + 3x = 10 from 0, with h = 0.01 and the copies weighted w and 1 − w, by hand.
  it.each([
    ["gi", { mu: 0.02 }, 0.5],
    ["rgi", { mu: 0.0625, omega: 0.2 }, 0.5],
    ["mgi", { mu: 0.02 }, 0.2 + 0.5 * 0.2 + 0.03 * 9],
    ["agbi", { mu: 0.0625, omega: 0.2 }, 0.2 + 0.8 * 0.2 + 0.03 * 9],
    ["agi", { mu: 0.0625, omega: 0.2 }, 0.2 + 0.2 * 0.2 + 0.03 * 9],
    ["lsi", { mu: 0.02 }, 0.1 / 2 + 0.1 / 3],
  ])("one step of %s", (id, options, expected) => {
    const content = { equation: "AX + XB = C", matrices: { A: [[2]], B: [[3]], C: [[10]] } };
    expect(iterate(content, id, { ...options, maxIterations: 1 }).solution[0].re[0]).toBeCloseTo(expected, 14);
  });

  it("rgi with equal half-steps is rgi with one step", () => {
    const after = (options) => iterate(example("zhang-sheng-1"), "rgi", { ...options, maxIterations: 1 }).residual;
    expect(after({ mu1: 0.002, mu2: 0.002 })).toBeCloseTo(after({ mu: 0.008 }), 10);
  });

  it("halves a default step that proves too long, and never a given one", () => {
    const content = example("wang-song-5-1");
    const first = iterate(content, "jgi", { maxIterations: 1 }).chosen.mu;
    expect(iterate(content, "jgi", { mu: 3 * first })).toMatchObject({ status: "diverged", chosen: {} });
    const manyTerms = { ...sylvester(3, 3, 1), equation: "3*AX - 2*AX + XB = C" };
    const [start, end] = [1, 10_000].map((maxIterations) => iterate(manyTerms, "ajgi", { maxIterations }));
    expect(iterate(manyTerms, "ajgi", { mu: start.chosen.mu }).status).toBe("diverged");
    expect(end.status).toBe("converged");
    expect([2, 4, 8]).toContain(start.chosen.mu / end.chosen.mu);
  });
});

describe("the theory of gi-opt", () => {
  it("has the range, rate and count of a known spectrum", () => {
    const { theory, iterations } = iterate(DIAGONAL, "gi-opt");
    const expected = { lambdaMin: 1, lambdaMax: 9, optimalMu: 0.2, rate: 0.8 };
    for (const [name, value] of Object.entries(expected)) expect(theory[name]).toBeCloseTo(value, 10);
    expect(theory.convergenceRange[1]).toBeCloseTo(2 / 9, 10);
    expect(theory.predictedIterations).toBe(104);
    expect(iterations).toBeLessThanOrEqual(104);
  });

  it.each([1, 10, 100, 1000])("bounds the true error after at most %d steps", (maxIterations) => {
    for (const content of [example("kittisopaporn-5-3"), example("zhang-sheng-1"), sylvester(9, 7, 5, true)]) {
      const { theory, history } = iterate(content, "gi-opt", { maxIterations, relativeTolerance: 0 });
      expect(theory.aPosterioriErrorBound).toBeGreaterThanOrEqual(history.error.at(-1));
      expect(theory.aPrioriErrorBound).toBeGreaterThanOrEqual(history.error.at(-1));
    }
  });

  it("gives no bounds on a numerically singular equation", () => {
    const { theory } = iterate(example("kittisopaporn-5-1", { n: 40 }), "gi-opt", { maxIterations: 5 });
    expect(Object.keys(theory).sort()).toEqual(["convergenceRange", "lambdaMax", "lambdaMin", "optimalMu"]);
  });
});

describe("advice", () => {
  it.each(["gi", "gi-opt", "rgi", "mgi", "agbi", "lsi", "jgi", "ajgi"])(
    "after %s diverges, names the true edge",
    (id) => {
      const content = example("wang-song-5-1");
      const edge = Number(/mu below (?:about )?([\d.e-]*\d)/.exec(iterate(content, id, { mu: 100 }).reason)[1]);
      expect(iterate(content, id, { mu: 0.95 * edge }).status).toBe("converged");
      expect(iterate(content, id, { mu: 1.05 * edge }).status).toBe("diverged");
    },
  );

  it("warns, and leaves a method out of a comparison, when no step can work", () => {
    const run = iterate(example("zhang-sheng-1"), "jgi");
    expect(run.status).toBe("diverged");
    expect(run.warnings.join()).toMatch(/no mu converges/);
    expect(withScope((scope) => methodOf("jgi").suits(problemOf(scope, example("zhang-sheng-1"))))).toMatch(/no mu/);
  });

  it("sends a stalled sequential method to those that find least squares", () => {
    const run = iterate({ ...sylvester(4, 4, 1), equation: ["AX + XB = C", "AX + XB = 2*C"] }, "mgi");
    expect(run.status).toBe("stagnated");
    expect(run.reason).toMatch(/lsqr reach the least-squares/);
  });

  it("refuses mu1 alone, mu1 without a structure, and lsi on a singular coefficient of any size", () => {
    expect(iterate(example("zhang-sheng-1"), "rgi", { mu1: 1 }).reason).toMatch(/go together/);
    expect(iterate(DIAGONAL, "rgi", { mu1: 1, mu2: 1 }).reason).toMatch(/X is neither/);
    for (const n of [3, 130]) {
      const run = iterate({ equation: "AX = C", matrices: { n, A: "ones(n)", C: "ones(n, 1)" } }, "lsi");
      expect(run).toMatchObject({
        status: "not-applicable",
        reason: expect.stringMatching(/A to have full column rank/),
      });
    }
  });
});
