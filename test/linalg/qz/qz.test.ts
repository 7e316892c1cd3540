import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as z from "../../../src/linalg/complex";
import { denseCopy } from "../../../src/linalg/convert";
import { identity, scaleRowsAndColumns } from "../../../src/linalg/elementwise";
import { gemm } from "../../../src/linalg/gemm";
import { balancePencil } from "../../../src/linalg/qz/balance";
import { complexQzFromReal, qz } from "../../../src/linalg/qz/qz";
import { withScope } from "../../../src/linalg/runtime/scope";
import { axpy, EPSILON, norm } from "../../../src/linalg/vector";
import { distance, matrixOf, randomMatrix } from "../../support/matrices";
import { FAMILIES, familyMember, orthogonalityError, scaledCopy } from "../../support/spectra";

function decomposed(scope, a, b) {
  const [s, t, q, z] = [a, b, a, a].map((m) => scaledCopy(scope, m));
  qz(s, t, q, z);
  return { s, t, q, z };
}

function expectDecomposition(scope, a, b, { s, t, q, z }) {
  const n = a.rows;
  for (const [original, factor] of [
    [a, s],
    [b, t],
  ]) {
    const [half, difference] = [scope.like(q), scope.like(q)];
    gemm(q, factor, half);
    gemm(half, z, difference, { opB: "H" });
    axpy(-1, original, difference);
    expect(norm(difference)).toBeLessThanOrEqual(12 * Math.sqrt(n) * EPSILON * norm(original));
  }
  expect(Math.max(orthogonalityError(scope, q), orthogonalityError(scope, z))).toBeLessThan(8);
  const isZero = (m, i, j) => m.get(i, j).re === 0 && m.get(i, j).im === 0;
  const misplaced = [];
  for (let j = 0; j < n; j++) {
    for (let i = j + 1; i < n; i++) {
      const mayBeBlock = !s.isComplex && i === j + 1 && (j === 0 || isZero(s, j, j - 1));
      if (!isZero(t, i, j) || (!isZero(s, i, j) && !mayBeBlock)) misplaced.push([i, j]);
    }
  }
  expect(misplaced).toEqual([]);
}

function complexified(scope, form) {
  const [s, t, q, z] = [form.s, form.t, form.q, form.z].map((m) => denseCopy(scope, m, "N", true));
  complexQzFromReal(s, t, q, z);
  return { s, t, q, z };
}

function checkFamilies(first, second, n, isComplex, seed) {
  withScope((scope) => {
    const [a, b] = [first, second].map((family, k) => familyMember(scope, family, n, isComplex, seed + k));
    const form = decomposed(scope, a, b);
    expectDecomposition(scope, a, b, form);
    if (!isComplex) expectDecomposition(scope, a, b, complexified(scope, form));
  });
}

describe("the QZ decomposition", () => {
  const family = fc.constantFrom(...Object.keys(FAMILIES));

  test("holds its identities on graded, defective, singular and cyclic pencils", () => {
    const order = fc.integer({ min: 1, max: 23 });
    fc.assert(fc.property(family, family, order, fc.boolean(), fc.nat(), checkFamilies), { numRuns: 400 });
  });

  test("holds them at orders that take many shifts at once", () => {
    const order = fc.integer({ min: 49, max: 111 });
    fc.assert(fc.property(family, family, order, fc.boolean(), fc.nat(), checkFamilies), { numRuns: 25 });
    for (const isComplex of [false, true]) checkFamilies("random", "random", 157, isComplex, 1);
  });

  test.each([3, 8, 75])("finds the roots of unity in a cyclic permutation of order %i", (n) => {
    withScope((scope) => {
      const { s, t } = complexified(
        scope,
        decomposed(scope, familyMember(scope, "cyclic", n, false), identity(scope, n)),
      );
      const turns = Array.from({ length: n }, (_, k) => {
        const value = z.div(s.get(k, k), t.get(k, k));
        expect(z.abs(value)).toBeCloseTo(1, 12);
        return Math.round((n * Math.atan2(value.im, value.re)) / (2 * Math.PI) + n) % n;
      });
      expect(new Set(turns).size).toBe(n);
    });
  });

  test("gives an exact zero for each infinite eigenvalue", () => {
    withScope((scope) => {
      // det(A − λB) = 6λ − 2
      const a = matrixOf(scope, [
        [1, 2],
        [3, 4],
      ]);
      const { s, t } = decomposed(
        scope,
        a,
        matrixOf(scope, [
          [0, 2],
          [0, 0],
        ]),
      );
      expect(t.get(1, 1).re).toBe(0);
      expect(s.get(0, 0).re / t.get(0, 0).re).toBeCloseTo(1 / 3, 14);
    });
  });
});

test("balancing a pencil undoes a bad scaling, and rounds nothing", () => {
  withScope((scope) => {
    const n = 9;
    const members = [1, 2].map((seed) => randomMatrix(scope, n, n, true, seed));
    const [rows, columns] = [17, -11].map((rate) => Array.from({ length: n }, (_, k) => 10 ** (rate * (k % 4))));
    for (const member of members) scaleRowsAndColumns(member, rows, columns);
    const original = scaledCopy(scope, members[0]);
    const scaling = balancePencil(members);
    for (let k = 0; k < n; k++) {
      for (const line of [members[0].columns(k), members[0].block(k, 0, 1, n)]) {
        expect(norm(line)).toBeGreaterThan(norm(members[0]) / 20);
      }
    }
    scaleRowsAndColumns(original, scaling.rows, scaling.columns);
    expect(distance(original, members[0])).toBe(0);
  });
});
