import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rotatedFactors, singularFactors } from "../../../src/linalg/low-rank/compress";
import { factoredNorm, joined, productOf, triangularFactor } from "../../../src/linalg/low-rank/factored";
import { withScope } from "../../../src/linalg/runtime/scope";
import { axpby, norm } from "../../../src/linalg/vector";
import { distance, naiveOp, naiveProduct, randomMatrix } from "../../support/matrices";

const whole = (scope, { left, right }) => naiveProduct(scope, left, naiveOp(scope, "H", right));

describe("factored matrices", () => {
  it("keep their product and lose repeated columns under compression", () => {
    const size = fc.integer({ min: 1, max: 20 });
    fc.assert(
      fc.property(size, size, fc.integer({ min: 1, max: 6 }), fc.boolean(), (rows, cols, rank, isComplex) =>
        withScope((scope) => {
          const thin = randomMatrix(scope, rows, rank, isComplex, 1);
          const x = {
            left: joined(scope, [thin, thin], "beside"),
            right: randomMatrix(scope, cols, 2 * rank, false, 2),
          };
          const [truth, fewest] = [whole(scope, x), singularFactors(scope, x)];
          expect(factoredNorm(x) / norm(truth)).toBeCloseTo(1, 13);
          expect(fewest.left.cols).toBe(Math.min(rows, cols, rank));
          expect(distance(whole(scope, fewest), truth)).toBeLessThan(1e-12);
          expect(distance(whole(scope, rotatedFactors(scope, x)), truth)).toBeLessThan(1e-13);
        }),
      ),
      { numRuns: 30 },
    );
  });

  it("have an accurate norm where their columns cancel", () =>
    withScope((scope) => {
      const [u, v, other] = [1, 2, 3].map((seed) => randomMatrix(scope, 50, 1, false, seed));
      const expected = 1e-11 * norm(other) * norm(v);
      axpby(-1, u, 1e-11, other);
      const x = { left: joined(scope, [u, other], "beside"), right: joined(scope, [v, v], "beside") };
      expect(factoredNorm(x) / expected).toBeCloseTo(1, 3);
    }));

  it("have a triangular factor with their Gram matrix, across blocks of rows", () =>
    withScope((scope) => {
      const a = randomMatrix(scope, 50_001, 5, true, 1);
      const gram = (x) => productOf(scope, x, x, { opA: "H" });
      expect(distance(gram(triangularFactor(scope, a)), gram(a))).toBeLessThan(1e-8);
    }));
});
