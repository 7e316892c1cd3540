import { expect, it } from "vitest";
import { example, iterate, random, sylvester, withMatrices } from "../../support/iterative";

const neverRises = (values) => values.every((value, k) => k === 0 || value <= values[k - 1] * (1 + 1e-9));

const SHIFT = {
  equation: "A*X = C",
  matrices: { A: "[zeros(1, 7) 1; eye(7) zeros(7, 1)]", C: "[1; zeros(7, 1)]" },
  unknowns: { X: { exact: "[zeros(7, 1); 1]" } },
};

it.each(["gcr", "lsqr", "cgls"])("%s leaves the residuals that Huang and Ma print", (id) => {
  for (const [name, squared] of [
    ["huang-ma-4-1", 119.1892],
    ["huang-ma-4-2", 147.5996],
  ]) {
    const run = iterate(example(name), id);
    expect(run.status).toBe("least-squares");
    expect(run.residual ** 2).toBeCloseTo(squared, 3);
  }
});

it("mcg lowers the error at every step to the solution of Yan and Ma", () => {
  const { history, error } = iterate(example("yan-ma-4-2"), "mcg");
  expect(error).toBeLessThan(1e-8);
  expect(neverRises(history.error)).toBe(true);
});

it("mcg recognises an inconsistent system", () => {
  const run = iterate(example("huang-ma-4-1"), "mcg");
  expect(run).toMatchObject({ status: "breakdown", reason: expect.stringMatching(/inconsistent.*lsqr/) });
});

it.each(["mcg", "cgls", "lsqr", "gcr"])("%s does not take rounding on a singular system for inconsistency", (id) => {
  const matrices = { A: `${random(9, 4, 1)}*${random(4, 9, 3)}`, S: `A'*${random(9, 3, 5)}`, C: "A*S" };
  const run = iterate({ equation: "AX = C", matrices, unknowns: { X: { exact: "S" } } }, id, { relativeTolerance: 0 });
  expect(run.status).toBe("stagnated");
  expect(run.error).toBeLessThan(1e-11);
});

it.each(["bicg", "bicr", "bicgstab", "gmres"])("%s ends within the dimension on a complex equation", (id) => {
  const content = withMatrices(sylvester(3, 2, 1, true), { A: random(3, 3, 9, true), B: random(2, 2, 11, true) });
  expect(iterate(content, id, { relativeTolerance: 1e-8 })).toMatchObject({ status: "converged", iterations: 6 });
});

it.each(["bicg", "bicr", "bicgstab"])("%s breaks down on a cyclic shift, and names a method that does not", (id) => {
  expect(iterate(SHIFT, id)).toMatchObject({ status: "breakdown", reason: expect.stringMatching(/lsqr/) });
  expect(iterate(SHIFT, "lsqr").error).toBeLessThan(1e-15);
});

it("gmres crosses the plateau of a cyclic shift only without a restart", () => {
  expect(iterate(SHIFT, "gmres")).toMatchObject({ status: "converged", iterations: 8 });
  expect(iterate(SHIFT, "gmres", { restart: 7 })).toMatchObject({
    status: "stagnated",
    reason: expect.stringMatching(/restart above 7/),
  });
});

it.each(["gmres", "gcr"])("%s converges through restarts", (id) => {
  const content = withMatrices(sylvester(8, 8, 1), { A: "tridiag(8, -1, 3, -1.5)", B: "A" });
  const [short, long] = [3, 64].map((restart) => iterate(content, id, { restart }));
  expect(short.error).toBeLessThan(1e-8);
  expect(short.iterations).toBeGreaterThan(long.iterations);
  expect(neverRises(short.history.residual)).toBe(true);
});

it("gmres returns the iterate whose residual it recorded, in the middle of a cycle too", () => {
  const content = sylvester(6, 5, 1, true);
  expect(iterate(content, "gmres", { maxIterations: 3 }).residual).toBeCloseTo(
    iterate(content, "gmres").history.residual[3],
    12,
  );
});
