/** Entry-by-entry sizes, to which rounding errors are relative. */
import { abs, complex } from "../linalg/complex";
import type { Matrix } from "../linalg/matrix";
import { withScope, type Scope } from "../linalg/runtime/scope";
import { withValues, type AnyMatrix } from "../linalg/sparse/matrix";
import { Tuple, zeroTuple } from "../linalg/tuple";
import { Operator } from "./operator";
import type { LinearSystem } from "./system";

/** A new real matrix of the entries' moduli. */
export function entrySizes(scope: Scope, { rows, cols, ld, re, im }: Matrix): Matrix {
  const result = scope.matrix(rows, cols);
  const sizes = result.re;
  for (let j = 0, q = 0; j < cols; j++) {
    for (let p = j * ld; p < j * ld + rows; p++) sizes[q++] = im ? Math.hypot(re[p], im[p]) : Math.abs(re[p]);
  }
  return result;
}

/** Σ |left|·|X|·|right|: what the rounding errors in a residual are relative to. */
export function termSizes(scope: Scope, system: LinearSystem, x: Tuple): Tuple {
  const result = zeroTuple(scope, system.rightHandSides, false);
  withScope((inner) => {
    const sizesOf = (a: AnyMatrix | null) =>
      a && (a.kind === "dense" ? entrySizes(inner, a) : withValues(a, entrySizes(inner, a.values)));
    const terms = system.terms.map((term) => {
      return { ...term, scalar: complex(abs(term.scalar)), left: sizesOf(term.left), right: sizesOf(term.right) };
    });
    new Operator(inner, { ...system, terms, isComplex: false }).apply(
      new Tuple(entrySizes(inner, x), x.blocks),
      result,
    );
  });
  return result;
}
