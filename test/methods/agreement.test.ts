import fc from "fast-check";
import { expect, it } from "vitest";
import { withScope } from "../../src/linalg/runtime/scope";
import { STRUCTURES } from "../../src/operator/structure-names";
import { solve } from "../../src/solve/solve";
import { problemOf } from "../support/problem";

const size = fc.integer({ min: 1, max: 3 });

/** One or two equations A·X·B + C·op(X)·D = E in small integers, where a second unknown may stand for op(X). Half are solvable by construction. */
const systems = fc
  .record({
    n: size,
    sides: fc.array(fc.tuple(size, size, fc.constantFrom("X", "X.'", "X'", "0*X", "Y")), {
      minLength: 1,
      maxLength: 2,
    }),
    structure: fc.option(fc.constantFrom(...STRUCTURES), { nil: undefined, freq: 2 }),
    isComplex: fc.boolean(),
    isSolvable: fc.boolean(),
    nearest: fc.constantFrom(undefined, "N"),
    objective: fc.constantFrom("spectral", "trace"),
    digits: fc.infiniteStream(fc.noBias(fc.integer({ min: -2, max: 2 }))),
  })
  .map(({ n, sides, structure, isComplex, isSolvable, nearest, objective, digits }) => {
    const entry = () => (isComplex ? `${digits.next().value}+${Math.abs(digits.next().value)}i` : digits.next().value);
    const matrix = (rows, cols) => Array.from({ length: rows }, () => Array.from({ length: cols }, entry));
    const matrices = { W: matrix(n, n), N: matrix(n, n) };
    const equation = sides.map(([p, q, second], e) => {
      const left = `A${e}*X*B${e} + C${e}*${second}*D${e}`;
      const given = { A: matrix(p, n), B: matrix(n, q), C: matrix(p, n), D: matrix(n, q) };
      for (const [name, rows] of Object.entries(given)) matrices[name + e] = rows;
      matrices[`E${e}`] = isSolvable ? left.replaceAll(/[XY]/g, "W") : matrix(p, q);
      return `${left} = E${e}`;
    });
    return { content: { equation, matrices, unknowns: { X: { structure, nearest } } }, objective };
  });

function distance(a, b) {
  const entries = ({ runs: [{ solution }] }) =>
    Object.values(solution).flatMap(({ re, im }) => [...re, ...(im ?? re.map(() => 0))]);
  const [x, y] = [entries(a), entries(b)];
  return Math.hypot(...x.map((value, k) => value - y[k])) / (1 + Math.hypot(...x));
}

it("exact, svd and lmi agree on small integer systems", () => {
  const verdicts = new Set<string>();
  fc.assert(
    fc.property(systems, ({ content, objective }) =>
      withScope((scope) => {
        const problem = problemOf(scope, content);
        const [exact, svd] = ["exact", "svd"].map((method) => solve(problem, { method }));
        const lmi = solve(problem, { method: "lmi", options: { objective } });
        const { verdict, rank, nullity } = exact;
        verdicts.add(verdict);
        for (const report of [svd, lmi]) {
          expect(report).toMatchObject({ verdict, rank, nullity });
          expect(report.runs[0].status).toBe(verdict === "inconsistent" ? "least-squares" : "converged");
        }
        expect(distance(exact, svd)).toBeLessThan(1e-10);
        if (verdict !== "inconsistent") expect(distance(exact, lmi)).toBeLessThan(1e-7);
      }),
    ),
    { numRuns: 150 },
  );
  expect([...verdicts].sort()).toEqual(["inconsistent", "non-unique", "unique"]);
});
