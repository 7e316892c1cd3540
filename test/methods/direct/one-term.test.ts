import fc from "fast-check";
import { expect, test } from "vitest";
import { mulberry32 } from "../../../src/linalg/random";
import { relativeError, solveContent } from "../../support/solving";

// Large enough to be factored by its coefficients. Whole numbers keep every product exact.
const ORDER = 48;

function integers(seed) {
  const next = mulberry32(seed);
  return Array.from({ length: ORDER }, () => Array.from({ length: ORDER }, () => Math.floor(19 * next()) - 9));
}

const given = (seed) => Object.fromEntries(["M", "N", "S", "W"].map((name, k) => [name, integers(seed + k)]));

/** The value of an expression, as the solution of X = expression. */
const valueOf = (expression, matrices) => solveContent({ equation: `X = ${expression}`, matrices }).runs[0].solution.X;

const seeds = fc.nat(1e6);
const operands = fc.constantFrom("X", "X.'", "X'", "conj(X)");

test("an overdetermined term gives the least-squares solution, and no more digits than it has", () => {
  const property = fc.property(
    seeds,
    operands,
    fc.boolean(),
    fc.nat(20),
    fc.nat(8),
    (seed, X, isComplex, tilt, far) => {
      const matrices = {
        ...given(seed),
        // Its first two columns are nearly parallel.
        P: `(${isComplex ? "M + 1i*N'" : "M"})*(eye(${ORDER}) + diag([2^${tilt} zeros(1, ${ORDER - 2})], 1))`,
        A: "[P; P]",
        B: "[N, -N]",
        T: isComplex ? "S + 1i*M" : "S",
        // The second summand is orthogonal to the range.
        C: `2*A*${X.replace("X", "T")}*B + 2^${3 * far}*[W, M; M, W]`,
      };
      const { verdict, rank, runs } = solveContent({ equation: `2*A*${X}*B = C`, matrices });
      const [{ method, status, solution, forwardErrorBound }] = runs;
      const error = relativeError(solution.X, valueOf("T", matrices));
      if (tilt < 8) {
        expect({ method, status, verdict }).toEqual({
          method: "kronecker",
          status: "least-squares",
          verdict: "inconsistent",
        });
        expect(rank).toBe(ORDER ** 2 * (isComplex && /^X'|conj/.test(X) ? 2 : 1));
        expect(forwardErrorBound).toBeLessThan(1e-3);
      }
      expect(verdict).not.toMatch(/unique/);
      expect(error).toBeLessThanOrEqual(forwardErrorBound ?? Infinity);
    },
  );
  fc.assert(property, { numRuns: 20 });
});

test("a consistent one is unique, in whatever units its columns come", () => {
  const units = `diag([2^60 2^-60 ones(1, ${ORDER - 2})])`;
  const matrices = {
    ...given(1),
    A: `[M; N]*${units}`,
    T: `diag([2^-60 2^60 ones(1, ${ORDER - 2})])*[S, W]`,
    C: "A*T",
  };
  const { verdict, runs } = solveContent({ equation: "A*X = C", matrices });
  expect([verdict, runs[0].method, runs[0].status]).toEqual(["unique", "kronecker", "converged"]);
  expect(relativeError(runs[0].solution.X, valueOf("T", matrices))).toBeLessThan(1e-13);
});

test.each([
  [undefined, "[S; S]"],
  ["[W; -W]", "[S + W; S - W]"],
])("an underdetermined term gives the solution nearest to %s", (nearest, expected) => {
  const matrices = { ...given(5), A: "[M, M]", C: "2*M*S*N" };
  const { verdict, nullity, runs } = solveContent({ equation: "A*X*N = C", matrices, unknowns: { X: { nearest } } });
  expect([verdict, nullity, runs[0].method]).toEqual(["non-unique", ORDER ** 2, "kronecker"]);
  expect(relativeError(runs[0].solution.X, valueOf(expected, matrices))).toBeLessThan(1e-10);
});

test.each([
  ["[M, M; N, N; S, S]", /rank-deficient/],
  ["1e-200*[M, N; S, W; N, N]", /range of doubles/],
])("%s is a breakdown", (A, reason) => {
  const matrices = { ...given(9), A, C: `ones(${3 * ORDER}, ${ORDER})` };
  const [run] = solveContent({ equation: "A*X = C", matrices }, { method: "kronecker" }).runs;
  expect([run.status, run.reason]).toEqual(["breakdown", expect.stringMatching(reason)]);
});
