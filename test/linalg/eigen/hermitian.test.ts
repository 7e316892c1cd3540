import { describe, expect, it } from "vitest";
import * as z from "../../../src/linalg/complex";
import { hermitianEigen } from "../../../src/linalg/eigen/hermitian";
import { skewSchur } from "../../../src/linalg/eigen/skew";
import { tridiagonalEigenvalues } from "../../../src/linalg/eigen/tridiagonal";
import { withScope } from "../../../src/linalg/runtime/scope";
import { maxAbs } from "../../../src/linalg/vector";
import { randomMatrix } from "../../support/matrices";
import { FAMILIES, familyMember, orthogonalityError, scaledCopy, similarityError } from "../../support/spectra";

/** Mirrors the lower triangle, so that Aᴴ = sign·A. */
function mirrored(a, sign) {
  for (let j = 0; j < a.cols; j++) {
    a.set(j, j, sign > 0 ? a.get(j, j).re : 0);
    for (let i = j + 1; i < a.rows; i++) a.set(j, i, z.mul(sign, z.conj(a.get(i, j))));
  }
  return a;
}

describe.each([false, true])("complex: %s", (isComplex) => {
  it.each(Object.keys(FAMILIES))("diagonalises Hermitian %s matrices", (family) => {
    for (const n of [0, 1, 2, 3, 8, 35, 131]) {
      withScope((scope) => {
        const a = mirrored(familyMember(scope, family, n, isComplex), 1);
        const vectors = randomMatrix(scope, n, n, isComplex, 2);
        const values = hermitianEigen(scaledCopy(scope, a), vectors);
        const diagonal = scope.matrix(n, n);
        values.forEach((value, k) => diagonal.set(k, k, value));
        expect(values.every((value, k) => k === 0 || values[k - 1] <= value)).toBe(true);
        expect(orthogonalityError(scope, vectors)).toBeLessThan(10);
        expect(similarityError(scope, a, vectors, diagonal)).toBeLessThan(20);
        const differences = hermitianEigen(a, null).map((value, k) => Math.abs(value - values[k]));
        expect(Math.max(0, ...differences)).toBeLessThanOrEqual(1e-13 * maxAbs(diagonal));
      });
    }
  });
});

it.each([1, 1e250, 1e-300])("finds the eigenvalues of the second difference times %d", (size) => {
  const n = 101;
  const values = tridiagonalEigenvalues(Array(n).fill(2 * size), Array(n - 1).fill(-size));
  expect(values).toHaveLength(n);
  values.forEach((value, k) => expect(value / size).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)), 13));
});

it("converges on the steeply graded form that a matrix of rank one leaves", () =>
  withScope((scope) => {
    const values = hermitianEigen(familyMember(scope, "ones", 301, true), null);
    values.forEach((value, k) => expect(value).toBeCloseTo(k === 300 ? 301 : 0, 11));
  }));

it("keeps the eigenvalues of a small block beside a large one", () => {
  const values = tridiagonalEigenvalues([2e100, 2e100, 2e-250, 2e-250], [1e100, 0, 1e-250]);
  [1e-250, 3e-250, 1e100, 3e100].forEach((value, k) => expect(values[k] / value).toBeCloseTo(1, 14));
});

it.each(Object.keys(FAMILIES))("finds the block form of skew-symmetric %s matrices", (family) => {
  for (const n of [1, 2, 5, 12, 101]) {
    withScope((scope) => {
      const s = mirrored(familyMember(scope, family, n, false), -1);
      const [q, blocks] = [randomMatrix(scope, n, n, false, 2), scope.matrix(n, n)];
      skewSchur(s, q).forEach((w, k) => blocks.set(2 * k + 1, 2 * k, -w));
      expect(orthogonalityError(scope, q)).toBeLessThan(10);
      expect(similarityError(scope, s, q, mirrored(blocks, -1))).toBeLessThan(20);
    });
  }
});
