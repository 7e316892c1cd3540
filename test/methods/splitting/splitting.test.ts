import { describe, expect, it } from "vitest";
import { example, iterate, random, sylvester, withMatrices } from "../../support/iterative";

const PAPER = { relativeTolerance: 1e-7 };

it.each([
  [8, 8, 14],
  [16, 16, 26],
  [32, 32, 48],
  [512, 8, 20],
  [8, 512, 20],
  [512, 16, 36],
])("hss takes the published count at %d×%d", (n, m, count) => {
  const content = example("bahramizadeh-3-1", { n, m });
  expect(iterate(content, "hss", PAPER)).toMatchObject({ status: "converged", iterations: count });
  expect(iterate(content, "mrhss", PAPER).iterations).toBeLessThan(count);
});

it("hss leaves the published residual", () => {
  expect(iterate(example("bahramizadeh-3-1", { n: 8, m: 8 }), "hss", PAPER).residual).toBeCloseTo(2.3191e-6, 9);
});

describe.each([
  ["real", 5, 3, false],
  ["real, even", 4, 6, false],
  ["complex", 5, 4, true],
  ["real, sparse on the left", 201, 3, false],
  ["real, sparse on the right", 4, 201, false],
  ["complex, sparse on the left", 200, 2, true],
  ["complex, sparse on the right", 3, 200, true],
])("the inner solves: %s", (_name, rows, cols, isComplex) => {
  const skew = (order, seed) =>
    order > 100
      ? `tridiag(${order}, ${isComplex ? "1+2i, 3i, -1+2i" : "2, 0, -2"})`
      : `(${random(order, order, seed, isComplex)} - ${random(order, order, seed, isComplex)}')`;
  const hermitian = (order, seed) =>
    order > 100
      ? `tridiag(${order}, ${isComplex ? "1+1i, 4, 1-1i" : "1, 4, 1"})`
      : `${random(order, order, seed, isComplex)}*${random(order, order, seed, isComplex)}'`;
  const base = sylvester(rows, cols, 1, isComplex);

  // The error is multiplied by (γ − H) among other factors, so one exact step ends the run when H = γ·I.
  it.each([1, -1])("are exact for the skew part, with sign %d", (sign) => {
    const content = withMatrices(base, {
      A: `${skew(rows, 11)} + ${sign}*eye(${rows})`,
      B: `${skew(cols, 13)} + ${2 * sign}*eye(${cols})`,
    });
    const run = iterate(content, "hss");
    expect(run.iterations).toBe(1);
    expect(run.error).toBeLessThan(1e-12);
    expect(run.chosen.alpha).toBeCloseTo(1.5, 10);
  });

  // Without a skew part, one step from zero solves (L + γ)(X) = 2C.
  it("are exact for the Hermitian part", () => {
    const content = withMatrices(base, { A: hermitian(rows, 11), B: hermitian(cols, 13), C: "(A*S + S*B + 3*S)/2" });
    expect(iterate(content, "hss", { alpha: 1, beta: 2, maxIterations: 1 }).error).toBeLessThan(1e-12);
  });
});

it.each([false, true])("solves a stable Lyapunov equation (complex: %s)", (isComplex) => {
  const content = withMatrices(sylvester(5, 5, 1, isComplex), {
    A: `${random(5, 5, 9, isComplex)} - 2*eye(5)`,
    C: "A*S + S*A'",
  });
  for (const id of ["hss", "mrhss"])
    expect(iterate({ ...content, equation: "A*X + X*A' = C" }, id).error).toBeLessThan(1e-8);
});

it("finds the small end of a widely spread sparse spectrum", () => {
  const content = withMatrices(sylvester(300, 1, 1), { A: "diag(1:300)^3", B: [[1]] });
  expect(iterate(content, "hss", { maxIterations: 1 }).chosen.alpha / (Math.sqrt(2 * 27e6) / 2)).toBeCloseTo(1, 3);
});

it.each([6, 150, 300])("refuses an indefinite Hermitian part of order %d whose diagonal is positive", (n) => {
  const content = withMatrices(sylvester(n, 1, 1), { A: `tridiag(${n}, 1, 1, 1)`, B: [[0.1]] });
  for (const [id, options] of [["hss"], ["bicgstab", { preconditioner: "mrhss" }]]) {
    expect(iterate(content, id, options)).toMatchObject({
      status: "not-applicable",
      reason: expect.stringMatching(/definite/),
    });
  }
});

it("gives beta the value of alpha, and the reverse", () => {
  expect(iterate(sylvester(2, 2, 1), "hss", { beta: 3 }).chosen).toEqual({ alpha: 3, beta: 3 });
  expect(iterate(sylvester(2, 2, 1), "mrhss", { alpha: 2 }).chosen).toEqual({ alpha: 2, beta: 2 });
});

it("each preconditioner saves bicgstab iterations, and keeps its residual true", () => {
  const content = example("bahramizadeh-3-1", { n: 32, m: 32 });
  const [none, hss, mrhss] = ["none", "hss", "mrhss"].map((preconditioner) =>
    iterate(content, "bicgstab", { ...PAPER, preconditioner }),
  );
  expect(hss.iterations).toBeLessThan(none.iterations / 2);
  expect(mrhss.iterations).toBeLessThan(hss.iterations / 2);
  const early = iterate(content, "bicgstab", { ...PAPER, preconditioner: "mrhss", maxIterations: 2 });
  expect(early.residual / mrhss.history.residual[2]).toBeCloseTo(1, 6);
});
