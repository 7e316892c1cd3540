import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "../../src/linalg/complex";
import { asSparse } from "../../src/linalg/convert";
import { transposes } from "../../src/linalg/matrix";
import { multiply } from "../../src/linalg/multiply";
import { withScope } from "../../src/linalg/runtime/scope";
import { toDiagonals } from "../../src/linalg/sparse/diagonals";
import { distance, naiveOp, naiveProduct, randomMatrix, tabulate } from "../support/matrices";

const op = fc.constantFrom("N", "T", "H", "C");
const scalar = fc.constantFrom(0, 1, -2, z.complex(0.5, -2), z.complex(0, 1), z.complex(1, 1));
const settings = fc.record({ opA: op, opB: op, alpha: scalar, beta: scalar });
const fields = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());

function errorOfProduct([m, n, k], [complexA, complexB, complexC], options, store = (_, a, b) => [a, b]) {
  return withScope((scope) => {
    const a = randomMatrix(scope, ...(transposes(options.opA) ? [k, m] : [m, k]), complexA, 1);
    const b = randomMatrix(scope, ...(transposes(options.opB) ? [n, k] : [k, n]), complexB, 2);
    const c = randomMatrix(scope, m, n, complexC, 3);
    const product = naiveProduct(scope, naiveOp(scope, options.opA, a), naiveOp(scope, options.opB, b));
    const expected = tabulate(scope, m, n, (i, j) =>
      z.add(z.mul(options.alpha, product.get(i, j)), z.mul(options.beta, c.get(i, j))),
    );
    multiply(...store(scope, a, b), c, options);
    return distance(c, complexC ? expected : expected.realPart());
  });
}

const sizes = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });

test.each([
  ["small", sizes(1, 9), 600],
  ["three-product", sizes(24, 33), 40],
  ["several blocks", fc.constantFrom([133, 5, 261], [3, 1030, 7], [90, 85, 70]), 9],
])("dense products of %s size match the definition", (_, size, numRuns) => {
  const property = (...input) => expect(errorOfProduct(...input)).toBeLessThan(1e-12);
  fc.assert(
    fc.property(size, fields, settings, (...input) => void property(...input)),
    { numRuns },
  );
});

test.each([
  ["sparse on the left", (scope, a, b) => [asSparse(scope, a), b]],
  ["sparse on the right", (scope, a, b) => [a, asSparse(scope, b)]],
  ["diagonals on the left", (scope, a, b) => [toDiagonals(scope, asSparse(scope, a)) ?? a, b]],
])("products with %s match the definition", (_, store) => {
  fc.assert(
    fc.property(sizes(1, 9), fc.boolean(), fields, settings, ([m, n, k], square, field, options) => {
      expect(errorOfProduct([m, n, square ? m : k], field, options, store)).toBeLessThan(1e-13);
    }),
    { numRuns: 200 },
  );
});

test("a misfit names the sizes", () => {
  withScope((scope) => {
    expect(() => multiply(scope.matrix(2, 3), scope.matrix(4, 5), scope.matrix(2, 5))).toThrow(/2×3.*4×5/);
  });
});
