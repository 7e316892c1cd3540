import fc from "fast-check";
import { expect, it } from "vitest";
import { withScope } from "../../../src/linalg/runtime/scope";
import { solve } from "../../../src/solve/solve";
import { problemOf } from "../../support/problem";

const entry = fc.constantFrom(0, 0, 1, -1, 2);
const list = <T>(item: fc.Arbitrary<T>, length: number) => fc.array(item, { minLength: length, maxLength: length });
const anySystem = fc.integer({ min: 2, max: 3 }).chain((order) =>
  fc.record({
    equation: fc.constantFrom("A*X + X*B = C", "A*X*B + D*X'*A = C", "A*X*B = A*C*B", "A*X - Y*B = C", [
      "A*X = C",
      "X*B = D",
    ]),
    matrices: fc.dictionary(fc.constantFrom(..."ABCD"), list(list(entry, order), order), { minKeys: 4 }),
    unknowns: fc.constantFrom({}, { X: { nearest: "D" } }, { X: { structure: "symmetric", nearest: "D" } }),
  }),
);

function outcome(content: object, method: string) {
  const { verdict, rank, runs } = withScope((scope) => solve(problemOf(scope, content), { method }));
  return { verdict, rank, entries: Object.values(runs[0].solution ?? {}).flatMap(({ re }) => [...re]) };
}

it("exact, svd and lmi agree on small integer systems", () => {
  const verdicts = new Set<string>();
  const property = fc.property(anySystem, (content) => {
    const [exact, svd, lmi] = ["exact", "svd", "lmi"].map((method) => outcome(content, method));
    const near = (digits: number) => exact.entries.map((value) => expect.closeTo(value, digits) as unknown);
    verdicts.add(exact.verdict);
    expect(exact.entries.length).toBeGreaterThan(0);
    expect(svd).toEqual({ ...exact, entries: near(9) });
    // Without a solution, lmi minimises another norm of the residual.
    expect(lmi).toEqual({ ...exact, entries: exact.verdict === "inconsistent" ? lmi.entries : near(6) });
  });
  fc.assert(property, { numRuns: 80 });
  expect(verdicts).toEqual(new Set(["unique", "non-unique", "inconsistent"]));
});
