/** A real term of a few rows and columns, applied in one call of a kernel. */
import { binary } from "../kernels/generated/small";
import { assign } from "../linalg/convert";
import { shapeAfter } from "../linalg/elementwise";
import type { Matrix, Op, Shape } from "../linalg/matrix";
import { loadKernels } from "../linalg/runtime/memory";
import type { Scope } from "../linalg/runtime/scope";
import type { Coefficient, Term } from "./system";

const { addSandwich } = loadKernels(binary);

/** Beyond this, the packed product is faster. */
const LARGEST_ORDER = 8;

/** For a term of a real system. */
export function isSmallTerm({ left, right, transpose }: Term, unknown: Shape): boolean {
  const shapes = [unknown, left ?? unknown, right ?? unknown];
  return (
    !transpose && (left ?? right) !== null && shapes.every(({ rows, cols }) => Math.max(rows, cols) <= LARGEST_ORDER)
  );
}

/** Its operands are blocks of tuples, which have no gaps between their columns. */
export class SmallTerm {
  private readonly scalar: number;
  // Addresses, with 0 for an absent coefficient.
  private readonly left: number;
  private readonly right: number;
  private readonly leftTransposed: number;
  private readonly rightTransposed: number;
  private readonly middle: number;

  constructor(scope: Scope, { scalar, left, right }: Term) {
    const stored = (a: Coefficient | null, op: Op) => {
      if (!a) return 0;
      const { rows, cols } = shapeAfter(op, a);
      const copy = scope.matrix(rows, cols);
      assign(a, copy, op);
      return copy.address;
    };
    this.scalar = scalar.re;
    [this.left, this.leftTransposed] = [stored(left, "N"), stored(left, "T")];
    [this.right, this.rightTransposed] = [stored(right, "N"), stored(right, "T")];
    this.middle = scope.matrix(LARGEST_ORDER, LARGEST_ORDER).address;
  }

  /** out += factor·term(x) */
  apply(factor: number, x: Matrix, out: Matrix): void {
    const { left, right, middle } = this;
    addSandwich(out.rows, x.rows, x.cols, out.cols, factor * this.scalar, left, x.address, right, middle, out.address);
  }

  /** out += factor·scalar·leftᵀ·r·rightᵀ */
  adjoint(factor: number, r: Matrix, out: Matrix): void {
    const { leftTransposed: left, rightTransposed: right, middle } = this;
    addSandwich(out.rows, r.rows, r.cols, out.cols, factor * this.scalar, left, r.address, right, middle, out.address);
  }
}
