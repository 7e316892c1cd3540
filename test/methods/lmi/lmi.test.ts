import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { solve } from "../../../src/solve/solve";
import { problemOf } from "../../support/problem";

const run = (content, options = {}) =>
  withScope((scope) => solve(problemOf(scope, content), { method: "lmi", options }).runs[0]);
const example = (name) => JSON.parse(readFileSync(`examples/${name}.mateq.json`, "utf8"));

describe("lmi on systems without a solution", () => {
  it.each([
    [{}, 1.5, 2.25],
    [{ objective: "trace" }, 1.5, 2.25],
    [{ weights: [1, 1, 2] }, 2, 4],
    // (3 − x)² + 2x² is least at x = 1.
    [{ normWeight: 2 }, 1, 6],
  ])("balances x = 0, x = 0, x = 3 under %j", (options, x, value) => {
    const { status, solution, objectiveValue, dualityGap } = run(example("lmi-objectives"), options);
    expect(status).toBe("least-squares");
    expect(solution.X.re[0]).toBeCloseTo(x, 3);
    expect(objectiveValue).toBeCloseTo(value, 6);
    expect(objectiveValue - dualityGap).toBeLessThanOrEqual(value);
    expect(dualityGap).toBeLessThanOrEqual(1.01e-8 * value);
  });

  // The midpoint is best by symmetry. It misses each end by D/2, whose singular values are 2.5 and 1.
  const ends = { equation: ["X = 0", "X = D"], matrices: { D: "[3 0; 4i 0; 0 2i]" } };
  it.each([
    ["spectral", 6.25],
    ["trace", 7.25],
  ])("finds the %s optimum between two complex matrices", (objective, value) => {
    expect(run(ends, { objective }).objectiveValue).toBeCloseTo(value, 6);
  });

  it("is least squares with the trace of one equation", () => {
    const line = { equation: "[1 0; 1 1; 1 2]*X = [0; 0; 3]" };
    const { solution, objectiveValue } = run(line, { objective: "trace" });
    expect([...solution.X.re]).toEqual([expect.closeTo(-0.5, 4), expect.closeTo(1.5, 4)]);
    expect(objectiveValue).toBeCloseTo(1.5, 6);
  });

  it("pads the shorter residual with zero rows under the trace", () => {
    // Z ⪰ [1; 0]·[1 0] and Z ⪰ [0; 2]·[0 2] ask for the trace 1 + 4, whatever X is.
    const { objectiveValue } = run({ equation: ["0*X = 1", "[0; 0]*X = [0; 2]"] }, { objective: "trace" });
    expect(objectiveValue).toBeCloseTo(5, 6);
  });

  it("records a duality gap that falls at every iteration", () => {
    const { history, iterations } = run(ends);
    const gaps = history.gap.slice(-iterations);
    expect(iterations).toBeGreaterThan(3);
    expect(gaps.every((gap, k) => gap > 0 && (k === 0 || gap < gaps[k - 1]))).toBe(true);
  });
});

describe("lmi on solvable systems", () => {
  it.each(["larin-1", "larin-2", "larin-3", "larin-4"])("solves %s, and refinement reaches rounding level", (name) => {
    const [plain, refined] = [run(example(name)), run(example(name), { refine: 2 })];
    expect([plain.status, refined.status]).toEqual(["converged", "converged"]);
    expect(plain.iterations).toBeLessThan(20);
    expect(plain.history.error.at(-1)).toBeLessThan(1e-5);
    expect(refined.history.error.at(-1)).toBeLessThan(1e-10);
  });

  it("returns the shortest solution, of the published norm", () => {
    expect(Math.hypot(...run(example("aliev-systems-2")).solution.P.re)).toBeCloseTo(16.3973, 4);
  });

  it("stays nearest to `nearest`, and ignores `initial`", () => {
    const pointFrom = (X) => run({ equation: "[1 1]*X = 2", unknowns: { X } });
    expect([...pointFrom({ nearest: [4, 0] }).solution.X.re]).toEqual([expect.closeTo(3, 8), expect.closeTo(-1, 8)]);
    const { solution, warnings } = pointFrom({ initial: [4, 0] });
    expect([...solution.X.re]).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)]);
    expect(warnings.join()).toMatch(/ignores "initial"/);
  });

  it.each(["[2 1; 0 1]*X = [4; 2]", "[1; 1]*X = [0; 3]"])(
    "ends %s alike when its last step is the last allowed",
    (equation) => {
      const { status, iterations } = run({ equation });
      expect(run({ equation }, { maxIterations: iterations }).status).toBe(status);
      expect(run({ equation }, { maxIterations: iterations - 1 }).status).toBe("max-iterations");
    },
  );

  it.each(["1e-200", "1e200"])("is blind to a scale of %s", (s) => {
    const { status, solution } = run({ equation: `${s}*[2 1; 0 1]*X = ${s}*[4; 2]` });
    expect(status).toBe("converged");
    expect([...solution.X.re]).toEqual([expect.closeTo(1, 8), expect.closeTo(2, 8)]);
  });

  it("does not call a tolerance below rounding a least-squares answer", () => {
    expect(run(example("larin-1"), { relativeTolerance: 1e-30 }).status).toBe("stagnated");
  });
});

it("lmi declines what is hopeless, and weights that do not fit", () => {
  const large = run({ equation: "rand(100, 100, 1)*X + X = ones(100)" });
  expect(large).toMatchObject({
    status: "not-applicable",
    reason: expect.stringMatching(/10,001 variables.*Use auto/),
  });
  expect(run({ equation: "X = 1" }, { weights: [1, 2] }).reason).toMatch(/one weight for each equation/);
});
