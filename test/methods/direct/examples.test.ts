import { expect, test } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { solve } from "../../../src/solve/solve";
import { problemFrom } from "../../support/problem";

const solved = (name) => withScope((scope) => solve(problemFrom({ path: `examples/${name}.mateq.json` }, scope)));

test.each([
  ["lyapunov", "Lyapunov equation", "schur"],
  ["stein", "Discrete Lyapunov equation", "schur"],
  ["generalized-lyapunov", "Generalized Lyapunov equation", "qz"],
  ["coupled-pair", "Coupled Sylvester equations", "qz"],
  ["t-sylvester", "T-Sylvester equation", "qz"],
])("the example %s is solved as a %s", (name, form, method) => {
  const report = solved(name);
  expect(report).toMatchObject({ form, verdict: "unique", runs: [{ method, status: "converged" }] });
  expect(report.runs[0].relativeResidual).toBeLessThan(1e-12);
  expect(report.spectra).toHaveLength(2);
});

test("the singular example gets a least-squares answer and its cause", () => {
  const report = solved("singular");
  expect(report).toMatchObject({ verdict: "inconsistent", nullity: 1, runs: [{ status: "least-squares" }] });
  expect(report.verdictReason).toContain("A and −B share the eigenvalue 3");
});
