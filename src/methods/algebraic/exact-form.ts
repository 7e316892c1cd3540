/** The system as K·x = b over the rationals: x holds the coordinates of the unknowns in their structures' bases. */

import type { DenseData } from "../../linalg/matrix-data";
import { ZERO } from "../../linalg/rational/arithmetic";
import { fromFractions, lcm, type ScaledMatrix, stacked, zeros } from "../../linalg/rational/scaled-matrix";
import { toExactData } from "../../linalg/rational/scaled-output";
import type { RationalMatrix } from "../../linalg/rational/types";
import { reportStage } from "../../linalg/runtime/interrupt";
import { type BasisMatrix, structureBasis } from "../../operator/structure";
import type { RationalSystem } from "../../operator/system";

type RationalTerm = RationalSystem["terms"][number];
type Coordinate = BasisMatrix & { unknown: number };

/** A non-zero entry of a coefficient, as a Gaussian integer, with its row or column. */
interface Factor {
  index: number;
  re: bigint;
  im: bigint;
}

/** The real parts, and then the imaginary parts if there are to be any. */
function planesOf({ re, im }: RationalMatrix, isComplex: boolean): ScaledMatrix {
  const values = isComplex ? [...re, ...(im ?? re.map(() => ZERO))] : re;
  return fromFractions(values.length, 1, values);
}

/** The non-zero entries of each column of a left coefficient, or of each row of a right one. */
function linesOf(matrix: RationalMatrix | null, side: "left" | "right") {
  if (!matrix) return { line: (index: number): Factor[] => [{ index, re: 1n, im: 0n }], denominator: 1n };
  const { rows, cols } = matrix;
  const { entries, denominator } = planesOf(matrix, true);
  const lines = Array.from({ length: side === "left" ? cols : rows }, (): Factor[] => []);
  for (let k = 0; k < rows * cols; k++) {
    const [i, j, re, im] = [k % rows, Math.floor(k / rows), entries[k], entries[k + rows * cols]];
    if (re !== 0n || im !== 0n) lines[side === "left" ? j : i].push({ index: side === "left" ? i : j, re, im });
  }
  return { line: (index: number) => lines[index], denominator };
}

function integerTerm(term: RationalTerm) {
  const scalar = fromFractions(2, 1, [term.scalar.re, term.scalar.im]);
  const [left, right] = [linesOf(term.left, "left"), linesOf(term.right, "right")];
  return {
    term,
    scalar: scalar.entries,
    left,
    right,
    denominator: scalar.denominator * left.denominator * right.denominator,
  };
}

export class ExactForm {
  /** Where a group of entries has a real and an imaginary coordinate, they follow each other. */
  readonly coordinates: Coordinate[];

  constructor(private readonly system: RationalSystem) {
    const planes = system.isComplex ? (["re", "im"] as const) : (["re"] as const);
    this.coordinates = system.unknowns.flatMap((shape, unknown) =>
      planes
        .flatMap((plane) => structureBasis(shape, plane))
        .sort((a, b) => a.entries[0].index - b.entries[0].index)
        .map((basis) => ({ ...basis, unknown })),
    );
  }

  /** Equation after equation, each with its real plane before its imaginary one. */
  rightHandSide(): ScaledMatrix {
    const { rightHandSides, isComplex } = this.system;
    return stacked(rightHandSides.map((side) => planesOf(side, isComplex)));
  }

  /** Column c is the left-hand sides at basis matrix c. */
  matrix(): ScaledMatrix {
    const { rightHandSides, isComplex } = this.system;
    const starts = [0];
    for (const { rows, cols } of rightHandSides)
      starts.push(starts[starts.length - 1] + rows * cols * (isComplex ? 2 : 1));
    const terms = this.system.terms.map(integerTerm);
    const denominator = terms.reduce((common, term) => lcm(common, term.denominator), 1n);
    const k = { ...zeros(starts[rightHandSides.length], this.coordinates.length), denominator };
    this.coordinates.forEach((coordinate, c) => {
      for (const term of terms) {
        reportStage("Building the Kronecker form in fractions", c / k.cols);
        if (term.term.unknown === coordinate.unknown)
          this.addImage(k, c * k.rows + starts[term.term.equation], term, coordinate);
      }
    });
    return k;
  }

  /** The projection of `nearest` on the structures: the mean of each group of tied entries. */
  nearest(): ScaledMatrix {
    const means = this.coordinates.map(({ unknown, plane, entries }) => {
      const values = this.system.nearest[unknown]?.[plane];
      return entries
        .reduce((total, { index, sign }) => total.add(values?.[index].mul(sign) ?? 0), ZERO)
        .div(entries.length);
    });
    return fromFractions(means.length, 1, means);
  }

  /** The unknowns that have these coordinates. */
  unknownsAt({ entries: x, denominator }: ScaledMatrix): DenseData[] {
    const planes = this.system.unknowns.map(({ rows, cols }) => ({
      re: { ...zeros(rows, cols), denominator },
      im: { ...zeros(rows, cols), denominator },
    }));
    this.coordinates.forEach(({ unknown, plane, entries }, c) => {
      for (const { index, sign } of entries) planes[unknown][plane].entries[index] = sign < 0 ? -x[c] : x[c];
    });
    return planes.map(({ re, im }) => toExactData(re, this.system.isComplex ? im : undefined));
  }

  /** Adds the term's value at a basis matrix. The unit at (i, j) gives column i of `left` times row j of `right`. */
  private addImage(
    k: ScaledMatrix,
    start: number,
    { term, scalar, left, right, denominator }: ReturnType<typeof integerTerm>,
    basis: BasisMatrix,
  ): void {
    const { rows } = this.system.unknowns[term.unknown];
    const side = this.system.rightHandSides[term.equation];
    const turn = term.conjugate ? -1n : 1n;
    const unit = basis.plane === "re" ? scalar : [-turn * scalar[1], turn * scalar[0]];
    for (const { index, sign } of basis.entries) {
      const [i, j] = [index % rows, Math.floor(index / rows)];
      const [re, im] = unit.map((part) => part * BigInt(sign) * (k.denominator / denominator));
      for (const b of right.line(term.transpose ? i : j)) {
        const [bRe, bIm] = [re * b.re - im * b.im, re * b.im + im * b.re];
        for (const a of left.line(term.transpose ? j : i)) {
          const at = start + a.index + b.index * side.rows;
          k.entries[at] += a.re * bRe - a.im * bIm;
          if (this.system.isComplex) k.entries[at + side.rows * side.cols] += a.re * bIm + a.im * bRe;
        }
      }
    }
  }
}
