import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { DenseData } from "../../../src/linalg/matrix-data";
import { withScope } from "../../../src/linalg/runtime/scope";
import { norm, realDot } from "../../../src/linalg/vector";
import { exact } from "../../../src/methods/algebraic/exact";
import { denseRightHandSides, Operator } from "../../../src/operator/operator";
import { STRUCTURES } from "../../../src/operator/structure-names";
import { applicability, exactAnswer, prepared, written } from "./support";

const solve = (content: object) => exactAnswer(exact, content, {});
const example = (name: string) =>
  solve(JSON.parse(readFileSync(`examples/aliev-larin-${name}.mateq.json`, "utf8")) as object);

describe("Aliev and Larin's examples", () => {
  it("gives the published general solution", () => {
    const { solution, proof, status } = example("general-1");
    expect(solution.map(written)).toEqual(["19/61 0 -24/61; 0 0 0; 37/61 0 -5/61", "10/61 -3/61; 0 0"]);
    expect([status, proof?.verdict, proof?.rank, proof?.nullSpace.length]).toEqual(["converged", "non-unique", 4, 9]);
  });

  it("proves the inconsistent one so", () => {
    const { proof, status, residualNorm } = example("general-1-inconsistent");
    expect([status, proof?.verdict, residualNorm]).toEqual(["least-squares", "inconsistent", Math.sqrt(3)]);
  });

  it("gives the shortest and the nearest solution", () => {
    expect(written(example("nearest-2").solution[0])).toBe("26/11 34/11; 28/11 40/11; 50/11 62/11");
    expect(written(example("nearest-3").solution[0])).toBe("29/11 37/11; 27/11 39/11; 49/11 61/11");
  });
});

it("takes a decimal for its decimal value, and sees what doubles cannot", () => {
  const verdict = (last: string) =>
    solve({
      equation: "A*X = C",
      matrices: {
        A: [
          [0.1, 0.3],
          [0.3, 0.9],
        ],
        C: [[1], [last]],
      },
    }).proof?.verdict;
  expect([verdict("3"), verdict("3.000000000000000000001")]).toEqual(["non-unique", "inconsistent"]);
});

it("counts over the complex numbers where the operator is complex-linear, and otherwise over the reals", () => {
  const linear = solve({ equation: "A*X = C", matrices: { A: [[1, "2i"]], C: [["1+i"]] } });
  expect(written(linear.solution[0])).toBe("1/5+1/5i; 2/5-2/5i");
  expect([linear.proof?.rank, linear.proof?.nullSpace.map(([N]) => written(N))]).toEqual([1, ["-2i; 1"]]);

  const conjugate = solve({ equation: "X - conj(X) = C", matrices: { C: [["i", "3i"]] } });
  expect(written(conjugate.solution[0])).toBe("1/2i 3/2i");
  expect([conjugate.proof?.rank, conjugate.proof?.nullity]).toEqual([2, 2]);
});

it("meets the conditions for the nearest least-squares solution in the floating-point operator", () => {
  const entry = (isComplex: boolean) =>
    fc.constantFrom("0", "0", "1", "-1", "1/2", ...(isComplex ? ["2i", "1-1/3i"] : ["2"]));
  const square = <T>(item: fc.Arbitrary<T>) => fc.tuple(...[0, 1, 2].map(() => fc.tuple(item, item, item)));
  const matrices = fc
    .boolean()
    .chain((isComplex) => fc.dictionary(fc.constantFrom(..."ABCDEN"), square(entry(isComplex)), { minKeys: 6 }));
  const equation = fc.constantFrom("A*X*B + C*X.'*D = E", "A*X*B - 2*C*X'*D = E", "A*conj(X)*B + C*Y*D/3 = E", [
    "A*X = C",
    "X*B - Y = E",
  ]);
  const property = fc.property(
    equation,
    matrices,
    fc.constantFrom(undefined, ...STRUCTURES),
    (equation, matrices, structure) => {
      prepared(exact, { equation, matrices, unknowns: { X: { structure, nearest: "N" } } }, {}, (answer, problem) =>
        withScope((scope) => {
          if (answer.kind !== "exact" || !answer.proof) throw new Error("there is no proof");
          const L = new Operator(scope, problem);
          const tupleOf = (blocks: Pick<DenseData, "re" | "im">[]) => {
            const tuple = L.domain(scope);
            blocks.forEach(({ re, im }, k) => (tuple.blocks[k].re.set(re), tuple.blocks[k].im?.set(im ?? [])));
            return tuple;
          };
          const x = tupleOf(answer.solution);
          const tolerance = 1e-11 * (1 + norm(x));
          const residual = L.residual(denseRightHandSides(scope, problem), x, L.range(scope));
          expect(Math.abs(norm(residual) - answer.residualNorm)).toBeLessThan(tolerance);
          expect(norm(L.adjoint(residual, L.domain(scope)))).toBeLessThan(tolerance);
          expect(norm(L.project(tupleOf(answer.solution)))).toBe(norm(x));
          const nearest = tupleOf(
            problem.hints.flatMap((hint) => hint.nearest ?? { re: new Float64Array(), im: null }),
          );
          for (const vector of answer.proof.nullSpace.map(tupleOf)) {
            expect(norm(L.apply(vector, L.range(scope)))).toBeLessThan(1e-12 * norm(vector));
            expect(Math.abs(realDot(vector, x) - realDot(vector, nearest))).toBeLessThan(tolerance * norm(vector));
          }
        }),
      );
    },
  );
  fc.assert(property, { numRuns: 100 });
});

it("recovers a planted solution of a dense 12×12 Sylvester equation", () => {
  const matrices = { A: "rand(12, 12, 1)", B: "rand(12, 12, 2)", C: "(A*ones(12) + ones(12)*B)/7" };
  const { solution, proof } = solve({ equation: "A*X + X*B = C", matrices });
  expect([new Set(solution[0].text), proof?.rank]).toEqual([new Set(["1/7"]), 144]);
});

it("declines irrational data and hopeless sizes, with an alternative", () => {
  const reason = (A: string, n: number) =>
    applicability(exact, { equation: "A*X + X*A = C", matrices: { A, C: `ones(${n})` } }, {});
  expect(reason("pi*eye(2)", 2)).toMatch(/rational.*pi.*auto/);
  expect(reason("eye(100)", 100)).toMatch(/10000×10000.*auto/);
  expect(reason("1e-150*rand(40, 40, 1) + eye(40)", 40)).toMatch(/could take.*auto/);
});

it("copes with an operator of rank 0, and with a structure that leaves nothing free", () => {
  const zero = solve({
    equation: "X - X = C",
    matrices: { C: [[0, 0]], N: [[1, "1/3"]] },
    unknowns: { X: { nearest: "N" } },
  });
  expect([written(zero.solution[0]), zero.proof?.rank, zero.proof?.nullity]).toEqual(["1 1/3", 0, 2]);
  const forced = solve({ equation: "X = C", matrices: { C: [[3]] }, unknowns: { X: { structure: "skew-symmetric" } } });
  expect([written(forced.solution[0]), forced.residualNorm, forced.proof?.verdict]).toEqual(["0", 3, "inconsistent"]);
});
