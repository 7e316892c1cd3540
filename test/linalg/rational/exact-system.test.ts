import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, it } from "vitest";
import { Interrupted } from "../../../src/linalg/errors";
import { ExactSystem } from "../../../src/linalg/rational/exact-system";
import { primes } from "../../../src/linalg/rational/modular-lu";
import { identity, indices, type ScaledMatrix, tabulate } from "../../../src/linalg/rational/scaled-matrix";
import { exactNorm, toExactData } from "../../../src/linalg/rational/scaled-output";
import { listenToStages, watchStopFlag } from "../../../src/linalg/runtime/interrupt";

const fromRows = (rows: bigint[][], denominator = 1n) =>
  tabulate(rows.length, rows[0].length, (i, j) => rows[i][j], denominator);
const fractions = ({ entries, denominator }: ScaledMatrix) => entries.map((entry) => new Fraction(entry, denominator));
const dot = (a: Fraction[], b: Fraction[]) =>
  a.reduce((total, entry, k) => total.add(entry.mul(b[k])), new Fraction(0));

/** The reference: textbook elimination in fractions. */
function rankOf(matrix: Fraction[][]): number {
  const pivotRow = matrix.find((row) => row.some((entry) => !entry.equals(0)));
  if (!pivotRow) return 0;
  const c = pivotRow.findIndex((entry) => !entry.equals(0));
  return 1 + rankOf(matrix.map((row) => row.map((entry, j) => entry.sub(pivotRow[j].mul(row[c]).div(pivotRow[c])))));
}

const entry = fc.oneof(
  { arbitrary: fc.bigInt(-3n, 3n), weight: 5 },
  { arbitrary: fc.bigInt(-(10n ** 25n), 10n ** 25n), weight: 1 },
);
const list = <T>(item: fc.Arbitrary<T>, length: number) => fc.array(item, { minLength: length, maxLength: length });
const size = fc.integer({ min: 1, max: 6 });
/** A product of two factors, so that every rank occurs. */
const anySystem = fc.tuple(size, size, size).chain(([rows, inner, cols]) =>
  fc.record({
    left: list(list(entry, inner), rows),
    right: list(list(entry, inner), cols),
    b: list(entry, rows),
    weights: list(fc.constantFrom(1, 2, 4), cols),
  }),
);

it("finds the rank, a null space and the shortest least-squares solution of any matrix", () => {
  const property = fc.property(anySystem, ({ left, right, b, weights }) => {
    const numerators = left.map((row) =>
      right.map((col) => row.reduce((total, value, k) => total + value * col[k], 0n)),
    );
    const rows = numerators.map((row) => row.map((value) => new Fraction(value, 6n)));
    const system = new ExactSystem(fromRows(numerators, 6n));
    const nullSpace = system.nullSpace.map(fractions);
    expect(system.rank).toBe(rankOf(rows));
    expect([nullSpace.length, rankOf(nullSpace)]).toEqual([right.length - system.rank, right.length - system.rank]);

    const answer = system.leastSquares(
      fromRows(
        b.map((value) => [value]),
        7n,
      ),
      weights,
    );
    const x = fractions(answer.x);
    const residual = rows.map((row, i) => new Fraction(b[i], 7n).sub(dot(row, x)));
    const mustVanish = [
      ...fractions(answer.residual).map((value, i) => value.sub(residual[i])),
      ...nullSpace.flatMap((vector) => rows.map((row) => dot(row, vector))),
      ...x.map((_, j) =>
        dot(
          rows.map((row) => row[j]),
          residual,
        ),
      ),
      ...nullSpace.map((vector) =>
        dot(
          vector,
          x.map((value, j) => value.mul(weights[j])),
        ),
      ),
    ];
    expect(mustVanish.filter((value) => !value.equals(0))).toEqual([]);
    expect(toExactData(answer.x).text).toEqual(x.map((value) => value.toFraction()));
  });
  fc.assert(property, { numRuns: 150 });
});

it("is not misled by primes that divide the determinant", () => {
  const [first, second] = primes();
  const determinant = BigInt(first) * BigInt(second);
  const system = new ExactSystem(
    fromRows([
      [1n, 1n],
      [1n, 1n + determinant],
    ]),
  );
  expect(system.rank).toBe(2);
  expect(toExactData(system.leastSquares(fromRows([[0n], [1n]])).x).text).toEqual([
    `-1/${determinant}`,
    `1/${determinant}`,
  ]);
});

it("inverts a Hilbert matrix, whose inverse's entries add up to n²", () => {
  const n = 20;
  const common = indices(2 * n).reduce((total, k) => total * BigInt(k + 1), 1n);
  const { x } = new ExactSystem(tabulate(n, n, (i, j) => common / BigInt(i + j + 1), common)).leastSquares(identity(n));
  expect(x.entries.reduce((total, value) => total + value)).toBe(BigInt(n * n) * x.denominator);
});

it("takes norms whose squares lie outside the range of doubles", () => {
  expect(exactNorm(fromRows([[3n, 4n]], 2n ** 1000n))).toBe(5 * 2 ** -1000);
  expect(exactNorm(fromRows([[3n << 1000n, 4n << 1000n]]))).toBe(5 * 2 ** 1000);
  expect(exactNorm(fromRows([[1n]], 10n ** 400n))).toBeGreaterThan(0);
});

it("reports its progress, and stops at the next step when asked", () => {
  const system = new ExactSystem(
    fromRows([
      [3n ** 200n, 1n],
      [1n, 5n ** 200n],
    ]),
  );
  const flag = new Int32Array(1);
  const progress: number[] = [];
  watchStopFlag(flag);
  listenToStages((_, fraction = NaN) => (flag[0] = Number(progress.push(fraction) === 3)));
  try {
    expect(() => system.leastSquares(fromRows([[1n], [2n]]))).toThrow(Interrupted);
  } finally {
    flag[0] = 0;
    listenToStages(undefined);
  }
  expect(progress).toHaveLength(3);
  expect(progress[2]).toBeGreaterThan(progress[0]);
});
