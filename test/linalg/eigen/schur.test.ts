import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as z from "../../../src/linalg/complex";
import { hessenberg } from "../../../src/linalg/eigen/hessenberg";
import { complexSchurFromReal, eigenvalues, schur, schurEigenvalues } from "../../../src/linalg/eigen/schur";
import { NoConvergence } from "../../../src/linalg/errors";
import { mulberry32 } from "../../../src/linalg/random";
import { withScope } from "../../../src/linalg/runtime/scope";
import { copy } from "../../../src/linalg/vector";
import { matrixOf, randomMatrix } from "../../support/matrices";
import { FAMILIES, familyMember, orthogonalityError, scaledCopy, similarityError } from "../../support/spectra";

function isZeroBelow(t, diagonals) {
  for (let j = 0; j < t.cols; j++) {
    for (let i = j + diagonals + 1; i < t.rows; i++) if (!z.equals(t.get(i, j), 0)) return false;
  }
  return true;
}

function expectSchurForm(t) {
  expect(isZeroBelow(t, t.isComplex ? 0 : 1)).toBe(true);
  for (let k = 0; k + 1 < t.rows; k++) {
    if (t.get(k + 1, k).re === 0) continue;
    expect(t.get(k, k).re - t.get(k + 1, k + 1).re).toBe(0);
    expect(Math.sign(t.get(k, k + 1).re)).toBe(-Math.sign(t.get(k + 1, k).re));
    if (k + 2 < t.rows) expect(Math.abs(t.get(k + 2, k + 1).re)).toBe(0);
  }
}

function decompose(scope, a, method = schur) {
  const [t, q] = [scaledCopy(scope, a), randomMatrix(scope, a.rows, a.rows, a.isComplex, 2)];
  method(t, q);
  expect(orthogonalityError(scope, q)).toBeLessThan(10);
  expect(similarityError(scope, a, q, t)).toBeLessThan(20);
  return { t, q };
}

function expectSpectrum(values, expected, tolerance) {
  expect(values).toHaveLength(expected.length);
  for (const wanted of expected) {
    expect(Math.min(...values.map((value) => z.abs(z.sub(value, wanted)) / z.abs(wanted)))).toBeLessThan(tolerance);
  }
}

describe.each([false, true])("complex: %s", (isComplex) => {
  it.each([0, 1, 2, 3, 18, 19, 67, 203])("reduces order %i to Hessenberg form", (n) =>
    withScope((scope) => {
      expect(isZeroBelow(decompose(scope, randomMatrix(scope, n, n, isComplex, n), hessenberg).t, 1)).toBe(true);
    }),
  );

  it.each(Object.keys(FAMILIES))("finds the Schur form of %s matrices", (family) => {
    for (const n of [1, 2, 3, 4, 7, 30, 151]) {
      withScope((scope) => expectSchurForm(decompose(scope, familyMember(scope, family, n, isComplex)).t));
    }
  });

  it("finds the Schur form of small matrices of small integers", () => {
    const rows = (n) =>
      fc.array(fc.array(fc.integer({ min: -1, max: 1 }), { minLength: n, maxLength: n }), {
        minLength: n,
        maxLength: n,
      });
    const property = fc.property(fc.integer({ min: 2, max: 7 }).chain(rows), (entries) =>
      withScope((scope) => {
        const a = scope.matrix(entries.length, entries.length, isComplex);
        copy(matrixOf(scope, entries), a);
        expectSchurForm(decompose(scope, a).t);
      }),
    );
    fc.assert(property, { numRuns: 300 });
  });

  it("finds the Schur form of sparse, wildly scaled matrices that need early deflation", () => {
    const shape = fc.record({
      n: fc.integer({ min: 76, max: 110 }),
      band: fc.nat(5),
      decades: fc.constantFrom(0, 8, 150),
    });
    const property = fc.property(shape, fc.nat(), ({ n, band, decades }, seed) =>
      withScope((scope) => {
        const [a, next] = [randomMatrix(scope, n, n, isComplex, seed), mulberry32(seed)];
        for (let j = 0; j < n; j++) {
          for (let i = 0; i < n; i++) {
            const isKept = (j - i + 1 + n) % n <= band;
            a.set(i, j, isKept ? z.mul(a.get(i, j), 10 ** (decades * (2 * next() - 1))) : 0);
          }
        }
        expectSchurForm(decompose(scope, a).t);
      }),
    );
    fc.assert(property, { numRuns: 20 });
  });

  it("gives the same eigenvalues without vectors", () =>
    withScope((scope) => {
      const a = randomMatrix(scope, 133, 133, isComplex, 5);
      const { t } = decompose(scope, a);
      schur(a, null);
      expectSpectrum(schurEigenvalues(a), schurEigenvalues(t), 1e-11);
    }));

  it("finds the roots of unity in a cyclic shift", () =>
    withScope((scope) => {
      const roots = Array.from({ length: 125 }, (_, k) => (2 * Math.PI * k) / 125).map((angle) =>
        z.complex(Math.cos(angle), Math.sin(angle)),
      );
      expectSpectrum(eigenvalues(familyMember(scope, "cyclic", 125, isComplex)), roots, 1e-13);
    }));
});

it("keeps eigenvalues of very different sizes", () =>
  withScope((scope) => {
    const a = matrixOf(scope, [
      [1e200, 1],
      [0, 1e-200],
    ]);
    expectSpectrum(eigenvalues(a), [1e200, 1e-200], 1e-15);
  }));

it("does not deflate a small entry that still decides a small eigenvalue", () =>
  withScope((scope) => {
    const t = matrixOf(scope, [
      [1, 1],
      [1e-17, 3e-17],
    ]);
    schur(t, null);
    expectSpectrum(schurEigenvalues(t), [1, 2e-17], 1e-15);
  }));

it("refuses entries that are not finite", () =>
  withScope((scope) =>
    expect(() =>
      schur(
        matrixOf(scope, [
          [1, NaN],
          [1, 1],
        ]),
        null,
      ),
    ).toThrow(NoConvergence),
  ));

it.each(["random", "huge", "tiny", "badly scaled"])("makes the real Schur form of a %s matrix complex", (family) =>
  withScope((scope) => {
    const a = familyMember(scope, family, 23, false);
    const real = decompose(scope, a);
    const [t, q] = [scope.matrix(23, 23, true), scope.matrix(23, 23, true)];
    copy(real.t, t);
    copy(real.q, q);
    complexSchurFromReal(t, q);
    expectSchurForm(t);
    expect(orthogonalityError(scope, q)).toBeLessThan(10);
    expect(similarityError(scope, a, q, t)).toBeLessThan(20);
    expect(schurEigenvalues(t)).toEqual(schurEigenvalues(real.t));
  }),
);
