import fc from "fast-check";
import { expect, it } from "vitest";
import * as z from "../../src/linalg/complex";
import { QR } from "../../src/linalg/dense/qr";
import { withScope } from "../../src/linalg/runtime/scope";
import { axpy, maxAbs, scale } from "../../src/linalg/vector";
import { distance, naiveOp, naiveProduct, randomMatrix } from "../support/matrices";
import { orthogonalityError, scaledCopy } from "../support/spectra";

const order = fc.integer({ min: 1, max: 41 });

it("factors any shape and scale into a unitary and a triangular matrix", () => {
  const size = fc.constantFrom(1, 0, 1e200, 1e-296);
  const property = fc.property(order, order, fc.boolean(), size, (rows, cols, isComplex, factor) =>
    withScope((scope) => {
      const a = randomMatrix(scope, rows, cols, isComplex, rows);
      scale(factor, a);
      const qr = new QR(scope, a);
      const [q, r, full] = [qr.q(scope, "thin"), qr.r(scope), qr.q(scope, "full")];
      expect(distance(naiveProduct(scope, q, r), a)).toBeLessThanOrEqual(1e-14 * factor);
      expect(orthogonalityError(scope, full)).toBeLessThan(10);
      expect(distance(full.columns(0, q.cols), q)).toBeLessThan(1e-14);
      for (let i = 1; i < r.rows; i++) expect(maxAbs(r.block(i, 0, 1, i))).toBe(0);
    }),
  );
  fc.assert(property, { numRuns: 60 });
});

it("applies Q and its inverse, also a real Q to a complex matrix", () => {
  const property = fc.property(order, order, fc.boolean(), fc.constantFrom("N", "H"), (rows, cols, isComplex, op) =>
    withScope((scope) => {
      const qr = new QR(scope, randomMatrix(scope, rows, cols, isComplex, 1));
      const b = randomMatrix(scope, rows, 3, true, 2);
      const expected = naiveProduct(scope, naiveOp(scope, op, qr.q(scope, "full")), b);
      qr.applyQ(b, op);
      expect(distance(b, expected)).toBeLessThan(1e-13);
    }),
  );
  fc.assert(property, { numRuns: 30 });
});

it.each([false, true])("leaves a least-squares residual orthogonal to the columns (complex: %s)", (isComplex) =>
  withScope((scope) => {
    const [a, b] = [randomMatrix(scope, 53, 21, isComplex, 1), randomMatrix(scope, 53, 2, isComplex, 2)];
    const x = randomMatrix(scope, 21, 2, isComplex, 3);
    const given = scaledCopy(scope, b);
    new QR(scope, a).solve(b, x);
    expect(distance(b, given)).toBe(0);
    const residual = naiveProduct(scope, a, x);
    axpy(z.complex(-1), b, residual);
    expect(maxAbs(naiveProduct(scope, naiveOp(scope, "H", a), residual))).toBeLessThan(1e-13);
  }),
);
