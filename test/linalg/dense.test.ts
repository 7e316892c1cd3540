import fc from "fast-check";
import { expect, test } from "vitest";
import { denseCopy } from "../../src/linalg/convert";
import { cholesky } from "../../src/linalg/dense/cholesky";
import { LU } from "../../src/linalg/dense/lu";
import { singularValues, svd } from "../../src/linalg/dense/svd";
import { solveTriangular } from "../../src/linalg/dense/triangular";
import { identity, scaleRowsAndColumns } from "../../src/linalg/elementwise";
import { SingularMatrix } from "../../src/linalg/errors";
import { withScope } from "../../src/linalg/runtime/scope";
import { maxAbs, scale } from "../../src/linalg/vector";
import { distance, matrixOf, naiveOp, naiveProduct, randomMatrix, tabulate } from "../support/matrices";

const order = fc.constantFrom(1, 2, 3, 7, 25, 41);
const op = fc.constantFrom("N", "T", "H", "C");

test("LU solves with every operation", () => {
  fc.assert(
    fc.property(order, fc.boolean(), op, fc.nat(), (n, isComplex, operation, seed) =>
      withScope((scope) => {
        const [a, b] = [randomMatrix(scope, n, n, isComplex, seed), randomMatrix(scope, n, 3, true, 2)];
        const x = denseCopy(scope, b);
        new LU(scope, a).solve(x, operation);
        expect(distance(naiveProduct(scope, naiveOp(scope, operation, a), x), b)).toBeLessThan(1e-13 * maxAbs(x));
      }),
    ),
  );
});

test("LU refuses a singular matrix", () => {
  withScope((scope) =>
    expect(
      () =>
        new LU(
          scope,
          matrixOf(scope, [
            [1, 2],
            [2, 4],
          ]),
        ),
    ).toThrow(SingularMatrix),
  );
});

test("a triangular solve reads one triangle, from either side", () => {
  const options = fc.record({
    side: fc.constantFrom("left", "right"),
    triangle: fc.constantFrom("upper", "lower"),
    op,
    unitDiagonal: fc.boolean(),
  });
  fc.assert(
    fc.property(order, fc.boolean(), options, (n, isComplex, settings) =>
      withScope((scope) => {
        const [t, b] = [randomMatrix(scope, n, n, isComplex, 1), randomMatrix(scope, n, n, isComplex, 2)];
        const entry = (i, j) =>
          i === j
            ? settings.unitDiagonal
              ? 1
              : t.get(i, j)
            : i < j === (settings.triangle === "upper")
              ? t.get(i, j)
              : 0;
        const factor = naiveOp(scope, settings.op, tabulate(scope, n, n, entry));
        const x = denseCopy(scope, b);
        solveTriangular(t, x, settings);
        const product = settings.side === "left" ? naiveProduct(scope, factor, x) : naiveProduct(scope, x, factor);
        expect(distance(product, b)).toBeLessThan(1e-13 * maxAbs(x));
      }),
    ),
    { numRuns: 80 },
  );
});

test("Cholesky factors a definite matrix and declines an indefinite one", () => {
  fc.assert(
    fc.property(order, fc.boolean(), (n, isComplex) =>
      withScope((scope) => {
        const root = randomMatrix(scope, n, n + 2, isComplex, 1);
        const a = naiveProduct(scope, root, naiveOp(scope, "H", root));
        const l = denseCopy(scope, a, "N", isComplex);
        expect(cholesky(l)).toBe(true);
        expect(distance(naiveProduct(scope, l, naiveOp(scope, "H", l)), a)).toBeLessThan(1e-12);
        a.set(n - 1, n - 1, -1);
        expect(cholesky(a)).toBe(false);
      }),
    ),
  );
});

const KINDS = {
  random: () => undefined,
  graded: (a) =>
    scaleRowsAndColumns(
      a,
      null,
      Array.from({ length: a.cols }, (_, j) => 10 ** (-j % 23)),
    ),
  "with zero columns": (a) =>
    scaleRowsAndColumns(
      a,
      null,
      Array.from({ length: a.cols }, (_, j) => j % 2),
    ),
  "of rank one": (a) => a.re.fill(1) && a.im?.fill(2),
  zero: (a) => scale(0, a),
  huge: (a) => scale(1e250, a),
  tiny: (a) => scale(1e-290, a),
};

test.each(Object.keys(KINDS))("the SVD of a matrix %s has orthonormal factors that give it back", (kind) => {
  fc.assert(
    fc.property(order, order, fc.boolean(), fc.nat(), (m, n, isComplex, seed) =>
      withScope((scope) => {
        const a = randomMatrix(scope, m, n, isComplex, seed);
        KINDS[kind](a);
        const { u, values, v } = svd(scope, a);
        for (const q of [u, v]) {
          expect(distance(naiveProduct(scope, naiveOp(scope, "H", q), q), identity(scope, q.cols))).toBeLessThan(2e-14);
        }
        expect([...values]).toEqual([...values].map(Math.abs).sort((x, y) => y - x));
        singularValues(a).forEach((value, k) =>
          expect(Math.abs(value - values[k])).toBeLessThanOrEqual(1e-14 * values[0]),
        );
        scaleRowsAndColumns(u, null, values);
        expect(distance(naiveProduct(scope, u, naiveOp(scope, "H", v)), a)).toBeLessThanOrEqual(1e-14 * values[0]);
      }),
    ),
    { numRuns: 25 },
  );
});
