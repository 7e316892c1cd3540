import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { zeroTuple } from "../../../src/linalg/tuple";
import { exact } from "../../../src/methods/algebraic/exact";
import { polynomial } from "../../../src/methods/algebraic/polynomial";
import { Breakdown } from "../../../src/methods/method";
import { denseRightHandSides } from "../../../src/operator/operator";
import { applicability, exactAnswer, prepared, written } from "./support";

const inFractions = (content: object) => exactAnswer(polynomial, content, { precision: "exact" });
const inDoubles = (content: object) =>
  prepared(polynomial, content, { precision: "double" }, (solver, problem) =>
    withScope((scope) => {
      const x = zeroTuple(scope, problem.unknowns, false);
      if (solver.kind === "solver") solver.solve(denseRightHandSides(scope, problem), x);
      return [...x.re];
    }),
  );
const near = (values: ArrayLike<number>, digits: number) =>
  Array.from(values, (value) => expect.closeTo(value, digits) as unknown);
const constrained = (matrices: object) => ({ equation: ["A*X - X*B = C", "D*X = G"], matrices });

it.each([1, 2])("solves Aliev and Larin's singular equation with its constraint, example %d", (number) => {
  const content = JSON.parse(readFileSync(`examples/aliev-larin-polynomial-${number}.mateq.json`, "utf8")) as object;
  const { solution, residualNorm, proof } = inFractions(content);
  expect([written(solution[0]), residualNorm, proof?.verdict]).toEqual(["1 3; 2 2; 3 1", 0, "unique"]);
  expect(inDoubles(content)).toEqual(near([1, 2, 3, 3, 2, 1], 13));
});

it("agrees with the Kronecker form, however the equation is written", () => {
  const equation = fc.constantFrom("A*X + X*B + 9*X = C", "C - X*B/2 = -A*X - 7*X", "X*B - A*X/3 = C + 8*X + A'*X");
  const order = fc.integer({ min: 1, max: 4 });
  const property = fc.property(equation, order, order, fc.nat(1000), (equation, n, m, seed) => {
    const matrices = { A: `rand(${n}, ${n}, ${seed})`, B: `rand(${m}, ${m}, 1)`, C: `rand(${n}, ${m}, 2)/3` };
    const [reference] = exactAnswer(exact, { equation, matrices }, {}).solution;
    expect(inFractions({ equation, matrices }).solution).toEqual([reference]);
    expect(inDoubles({ equation, matrices })).toEqual(near(reference.re, 11));
  });
  fc.assert(property);
});

it.each(["1e200", "1e-200"])("is not upset by data of size %s", (size) => {
  const matrices = { A: `${size}*[4 1; 2 5]`, B: `${size}*[1 2; 0 3]`, C: "A*[1 3; 2 4] + [1 3; 2 4]*B" };
  expect(inDoubles({ equation: "A*X + X*B = C", matrices })).toEqual(near([1, 2, 3, 4], 12));
});

it("does not take a solution of the polynomial system for one of the equations", () => {
  const answer = inFractions(
    constrained({ A: "[1 0; 0 3]", B: "[1 0; 0 1]", C: "[0 2; 2 4]", D: "[1 0]", G: "[7 8]" }),
  );
  expect([answer.status, answer.residualNorm, answer.proof?.verdict]).toEqual(["breakdown", 2, "inconsistent"]);
});

it("breaks down, and claims nothing, when the polynomial system loses rank", () => {
  const content = constrained({ A: "[3 1; 0 3]", B: "[3 0; 0 3]", C: "[5 6; 0 0]", D: "[1 0]", G: "[1 2]" });
  const { status, reason, proof } = inFractions(content);
  expect([status, reason, proof]).toEqual(["breakdown", expect.stringMatching(/rank 1 of 2.*svd/), undefined]);
  expect(() => inDoubles(content)).toThrow(Breakdown);
});

it.each([
  [{ equation: "A*X*A + X = A" }, /A·X \+ X·B/],
  [{ equation: "A*X + X'*A = A" }, /A·X \+ X·B/],
  [{ equation: ["A*X + X*A = A", "X*A = A"] }, /A·X \+ X·B/],
  [{ equation: "A*X + X*A = 2i*A" }, /real/],
  [{ equation: "A*X + X*A = A", unknowns: { X: { structure: "symmetric" } } }, /structure/],
  [{ equation: "A*X + X*A = A", matrices: { A: "rand(150, 150, 1)" } }, /degree 150/],
])("declines %j", (content, reason) => {
  expect(applicability(polynomial, { matrices: { A: "[1 2; 3 4]" }, ...content }, { precision: "double" })).toMatch(
    reason,
  );
});
