import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "../../src/linalg/complex";
import { equalsOp } from "../../src/linalg/elementwise";
import { OutOfMemory } from "../../src/linalg/errors";
import { bytesInUse } from "../../src/linalg/runtime/heap";
import { Scope, withScope } from "../../src/linalg/runtime/scope";
import { axpby, dot, norm } from "../../src/linalg/vector";
import { distance, matrixOf, naiveOp, naiveProduct, randomMatrix, tabulate } from "../support/matrices";

const scalar = fc.constantFrom(0, 1, -2, z.complex(0.5, -2));

test("axpby and dot match their definitions", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 21 }), fc.boolean(), scalar, scalar, (n, isComplex, alpha, beta) =>
      withScope((scope) => {
        const [x, y] = [randomMatrix(scope, n, 1, isComplex, 1), randomMatrix(scope, n, 1, true, 2)];
        const inner = naiveProduct(scope, naiveOp(scope, "H", x), y).get(0, 0);
        expect(z.abs(z.sub(dot(x, y), inner))).toBeLessThan(1e-14);
        const sum = tabulate(scope, n, 1, (i) => z.add(z.mul(alpha, x.get(i, 0)), z.mul(beta, y.get(i, 0))));
        axpby(alpha, x, beta, y);
        expect(distance(y, sum)).toBeLessThan(1e-14);
      }),
    ),
    { numRuns: 200 },
  );
});

test("equalsOp sees a change in any one entry", () => {
  const order = fc.integer({ min: 1, max: 19 });
  const op = fc.constantFrom("N", "T", "H", "C");
  fc.assert(
    fc.property(order, order, op, fc.boolean(), fc.nat(), (m, n, op, isComplex, place) =>
      withScope((scope) => {
        const b = randomMatrix(scope, m, n, isComplex, 1);
        const turned = naiveOp(scope, op, b);
        const a = tabulate(scope, turned.rows, turned.cols, (i, j) => z.neg(turned.get(i, j)));
        expect([equalsOp(a, op, b, -1), equalsOp(a, op, b)]).toEqual([true, false]);
        const [i, j] = [place % a.rows, (place >> 5) % a.cols];
        a.set(i, j, z.add(a.get(i, j), place & 1024 ? 1e-15 : z.complex(0, 1e-15)));
        expect(equalsOp(a, op, b, -1)).toBe(false);
      }),
    ),
  );
});

test.each([1e-310, 1e-200, 1, 1e200, 1e307])("the norm survives entries of size %d", (size) => {
  withScope((scope) => expect(norm(matrixOf(scope, [[3 * size, z.complex(0, 4 * size)]])) / size).toBeCloseTo(5, 10));
});

test("live blocks never overlap, and all memory comes back", () => {
  const before = bytesInUse();
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(3), fc.nat(5000)), { minLength: 30, maxLength: 60 }), (steps) => {
      const owners = [0, 1, 2, 3].map(() => ({ scope: new Scope(), arrays: [] }));
      for (const [index, length] of steps) {
        const owner = owners[index];
        if (length % 4 === 0) {
          owner.scope.dispose();
          owner.arrays = [];
        } else owner.arrays.push(owner.scope.doubles(length).fill(index + 1));
      }
      owners.forEach(({ scope, arrays }, index) => {
        expect(arrays.every((array) => array.every((value) => value === index + 1))).toBe(true);
        scope.dispose();
      });
    }),
  );
  expect(bytesInUse()).toBe(before);
});

test("a matrix that cannot fit is refused, and the next one is not", () => {
  withScope((scope) => {
    expect(() => scope.matrix(1e6, 1e6)).toThrow(OutOfMemory);
    expect(norm(scope.matrix(10, 10))).toBe(0);
  });
});
