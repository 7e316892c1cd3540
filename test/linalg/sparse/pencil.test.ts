import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complex, conj } from "../../../src/linalg/complex";
import { SingularMatrix } from "../../../src/linalg/errors";
import { conjugates } from "../../../src/linalg/matrix";
import { multiply } from "../../../src/linalg/multiply";
import { bytesInUse } from "../../../src/linalg/runtime/heap";
import { withScope } from "../../../src/linalg/runtime/scope";
import { SparsePencil } from "../../../src/linalg/sparse/pencil";
import { axpy, setZero } from "../../../src/linalg/vector";
import { distance, randomMatrix } from "../../support/matrices";
import { gridEntries, randomEntries, sparseOf } from "../../support/sparse";

/** The largest error in a known solution of op(alpha·A + beta·E)·x = b. */
function solutionError(
  order,
  aEntries,
  eEntries,
  { alpha = 1, beta = 0, op = "N", cols = 3, complexSide = false } = {},
) {
  return withScope((scope) => {
    const a = sparseOf(scope, order, aEntries);
    const e = eEntries && sparseOf(scope, order, eEntries);
    const isComplex = complexSide || a.isComplex || Boolean(e?.isComplex || alpha.im || beta.im);
    const [x, b] = [1, 2].map((seed) => randomMatrix(scope, order, cols, isComplex, seed));
    const under = (z) => (conjugates(op) ? conj(z) : z);
    setZero(b);
    multiply(a, x, b, { alpha: under(alpha), opA: op });
    if (e) multiply(e, x, b, { alpha: under(beta), beta: 1, opA: op });
    else axpy(under(beta), x, b);
    new SparsePencil(scope, a, e).factor(scope, alpha, beta).solve(b, op);
    return distance(b, x);
  });
}

const mirrored = (entries) =>
  entries.flatMap(([i, j, ...value]) => [
    [i, j, ...value],
    [j, i, ...value],
  ]);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const shapes = fc.record({
  order: fc.integer({ min: 1, max: 160 }),
  perColumn: fc.integer({ min: 0, max: 4 }),
  isComplex: fc.boolean(),
  seed: fc.nat(),
  op: fc.constantFrom("N", "T", "H", "C"),
  cols: fc.integer({ min: 1, max: 19 }),
  complexSide: fc.boolean(),
});

describe("SparsePencil", () => {
  it("solves unsymmetric and symmetric pencils, with real and complex shifts", () => {
    fc.assert(
      fc.property(shapes, fc.boolean(), fc.constantFrom(9, complex(2, -9)), (shape, symmetric, beta) => {
        const { order, perColumn, isComplex, seed } = shape;
        const shaped = (entries) => (symmetric ? mirrored(entries) : entries);
        const a = shaped(randomEntries(order, perColumn, isComplex, seed));
        const e =
          seed % 2
            ? null
            : [...shaped(randomEntries(order, 1, false, seed + 1)), ...range(order).map((i) => [i, i, 5])];
        expect(solutionError(order, a, e, { ...shape, alpha: -0.75, beta })).toBeLessThan(1e-13);
      }),
    );
  });

  it("finds pivots far from an empty diagonal", () => {
    fc.assert(
      fc.property(shapes, (shape) => {
        const { order, perColumn, isComplex, seed } = shape;
        const rotation = range(order).map((i) => [i, (i + seed) % order, 12]);
        const entries = [...randomEntries(order, perColumn, isComplex, seed), ...rotation];
        expect(solutionError(order, entries, null, shape)).toBeLessThan(1e-12);
      }),
    );
  });

  it("solves a symmetric saddle point matrix, which has no stable pivots on its diagonal", () => {
    const coupling = mirrored(gridEntries(12).map(([i, j, value]) => [i, 144 + j, value]));
    const tinyDiagonal = range(288).map((i) => [i, i, 1e-13]);
    expect(solutionError(288, [...coupling, ...tinyDiagonal], null)).toBeLessThan(1e-12);
  });

  it.each([
    ["definite", 0, 0],
    ["indefinite", 0, -3.9],
    ["complex symmetric", 0, complex(-1, 0.5)],
    ["unsymmetric", 30, 0],
    ["complex unsymmetric", 0.05, complex(-4, 0.1)],
  ])("solves a %s grid whose fronts span several panels", (_, wind, beta) => {
    expect(solutionError(4900, gridEntries(70, wind), null, { beta })).toBeLessThan(1e-9);
  });

  it("is not misled by rows of very different sizes", () => {
    const entries = gridEntries(15, 0.3).map(([i, j, value]) => [i, j, value * 10 ** (((i * 7) % 41) * 5 - 100)]);
    expect(solutionError(225, entries, null)).toBeLessThan(1e-11);
  });

  it("keeps an arrow matrix sparse", () =>
    withScope((scope) => {
      const arrow = mirrored(
        range(3000).flatMap((i) => [
          [0, i, 1e-3],
          [i, i, 1],
        ]),
      );
      expect(new SparsePencil(scope, sparseOf(scope, 3000, arrow), null).factorBytes(false)).toBeLessThan(1e6);
      expect(solutionError(3000, arrow, null)).toBeLessThan(1e-12);
    }));

  it("reports a singular combination, and frees what it took", () => {
    const before = bytesInUse();
    withScope((scope) => {
      const pencil = new SparsePencil(
        scope,
        sparseOf(scope, 3, [
          [0, 0, 2],
          [0, 1, 1],
          [1, 1, 3],
          [2, 2, 5],
        ]),
        null,
      );
      expect(() => pencil.factor(scope, 1, -3)).toThrow(SingularMatrix);
      const results = pencil.factorAll(
        scope,
        [-2, -4].map((beta) => ({ alpha: 1, beta })),
      );
      expect(results.map((result) => result === null)).toEqual([true, false]);
    });
    expect(bytesInUse()).toBe(before);
  });
});
