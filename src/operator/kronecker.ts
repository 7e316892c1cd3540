import { abs, complex } from "../linalg/complex";
import type { Matrix } from "../linalg/matrix";
import { checkpoint } from "../linalg/runtime/interrupt";
import { withScope, type Scope } from "../linalg/runtime/scope";
import { forEachNonZero } from "../linalg/sparse/matrix";
import { entryCount, type Tuple } from "../linalg/tuple";
import { copy, setZero } from "../linalg/vector";
import { Operator } from "./operator";
import { structureBasis, type BasisMatrix } from "./structure";
import type { Coefficient, LinearSystem } from "./system";

/** The size of the real Kronecker matrix, before any structure makes it narrower. */
export function kroneckerSize({ unknowns, rightHandSides, isComplex }: LinearSystem): { rows: number; cols: number } {
  const planes = isComplex ? 2 : 1;
  return { rows: planes * entryCount(rightHandSides), cols: planes * entryCount(unknowns) };
}

/** An orthonormal basis of all unknowns, with indices into their tuple. */
function tupleBasis({ unknowns, isComplex }: LinearSystem): BasisMatrix[] {
  return (isComplex ? (["re", "im"] as const) : (["re"] as const)).flatMap((plane) =>
    unknowns.flatMap((unknown, u) => {
      const offset = entryCount(unknowns.slice(0, u));
      return structureBasis(unknown, plane).map(({ entries }) => ({
        plane,
        entries: entries.map(({ index, sign }) => ({ index: offset + index, sign: sign / Math.sqrt(entries.length) })),
      }));
    }),
  );
}

/** The real system with every entry and scalar replaced by its size. */
function absoluteSystem(scope: Scope, system: LinearSystem): LinearSystem {
  const absolute = (a: Coefficient) => {
    const result = scope.matrix(a.rows, a.cols);
    forEachNonZero(a, (i, j, re, im) => result.set(i, j, abs({ re, im })));
    return result;
  };
  const terms = system.terms.map((term) => ({
    ...term,
    scalar: complex(abs(term.scalar)),
    left: term.left && absolute(term.left),
    right: term.right && absolute(term.right),
  }));
  return { ...system, terms, isComplex: false };
}

/**
 * The system as one real matrix equation K·x = b. x holds the coordinates of the unknowns in an orthonormal basis of
 * their structures, so its 2-norm is their Frobenius norm. b holds the real parts of all right-hand sides, column
 * after column and equation after equation, and then their imaginary parts.
 */
export class KroneckerForm {
  readonly matrix: Matrix;
  /** K built from absolute values, in which nothing cancels: the scale of the rounding in each entry of K. */
  readonly magnitudes: Matrix;
  private readonly basis: BasisMatrix[];

  constructor(
    scope: Scope,
    readonly system: LinearSystem,
  ) {
    this.basis = tupleBasis(system);
    const { rows } = kroneckerSize(system);
    this.matrix = scope.matrix(rows, this.basis.length);
    this.magnitudes = scope.matrix(rows, this.basis.length);
    withScope((temporary) => this.fill(temporary));
  }

  /** b for these right-hand sides, as a new column. */
  stack(scope: Scope, f: Tuple): Matrix {
    const b = scope.matrix(this.matrix.rows, 1);
    stackInto(f, b);
    return b;
  }

  /** The coordinates of x's projection on the structures, as a new column. */
  coordinates(scope: Scope, x: Tuple): Matrix {
    const result = scope.matrix(this.basis.length, 1);
    this.basis.forEach(({ plane, entries }, j) => {
      const values = x[plane] ?? x.re;
      result.re[j] = entries.reduce((sum, { index, sign }) => sum + sign * values[index], 0);
    });
    return result;
  }

  /** x ← the unknowns with these coordinates. */
  expand(coordinates: Matrix, x: Tuple): void {
    setZero(x);
    this.basis.forEach(({ plane, entries }, j) => {
      const values = x[plane] ?? x.re;
      for (const { index, sign } of entries) values[index] = sign * coordinates.re[j];
    });
  }

  private fill(scope: Scope): void {
    const L = new Operator(scope, this.system);
    const absolute = new Operator(scope, absoluteSystem(scope, this.system));
    const [x, image, size, sizeImage] = [
      L.domain(scope),
      L.range(scope),
      absolute.domain(scope),
      absolute.range(scope),
    ];
    this.basis.forEach(({ plane, entries }, j) => {
      checkpoint();
      setZero(x);
      setZero(size);
      for (const { index, sign } of entries) {
        (x[plane] ?? x.re)[index] = sign;
        size.re[index] = Math.abs(sign);
      }
      stackInto(L.apply(x, image), this.matrix.columns(j));
      absolute.apply(size, sizeImage);
      for (let i = 0; i < this.matrix.rows; i += image.rows)
        copy(sizeImage, this.magnitudes.block(i, j, image.rows, 1));
    });
  }
}

function stackInto(f: Tuple, b: Matrix): void {
  copy(f.realPart(), b.block(0, 0, f.rows, 1));
  if (f.isComplex) copy(f.imagPart(), b.block(f.rows, 0, f.rows, 1));
}
