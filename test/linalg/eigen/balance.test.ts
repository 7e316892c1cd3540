import { expect, it } from "vitest";
import * as z from "../../../src/linalg/complex";
import { balance } from "../../../src/linalg/eigen/balance";
import { withScope } from "../../../src/linalg/runtime/scope";
import { maxAbs } from "../../../src/linalg/vector";
import { distance, matrixOf, tabulate } from "../../support/matrices";
import { familyMember, scaledCopy } from "../../support/spectra";

it.each([false, true])("undoes a bad scaling by an exact similarity (complex: %s)", (isComplex) =>
  withScope((scope) => {
    const a = familyMember(scope, "badly scaled", 17, isComplex);
    const balanced = scaledCopy(scope, a);
    const d = balance(balanced);
    expect(maxAbs(a)).toBeGreaterThan(1e16);
    expect(maxAbs(balanced)).toBeLessThan(8);
    expect(
      distance(
        balanced,
        tabulate(scope, 17, 17, (i, j) => z.mul(a.get(i, j), d[j] / d[i])),
      ),
    ).toBe(0);
  }),
);

it("spans the range of doubles", () =>
  withScope((scope) => {
    const a = matrixOf(scope, [
      [1, 1e250],
      [1e-250, 1],
    ]);
    balance(a);
    expect(maxAbs(a)).toBeLessThan(4);
  }));

it.each(["zero", "identity", "defective", "cyclic"])("leaves a %s matrix alone", (family) =>
  withScope((scope) => expect([...balance(familyMember(scope, family, 5, false))]).toEqual([1, 1, 1, 1, 1])),
);
