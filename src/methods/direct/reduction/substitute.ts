/** One solve with a reduction: into the triangular form, through it, and back. */
import { copyOp } from "../../../linalg/elementwise";
import type { Matrix } from "../../../linalg/matrix";
import { withScope } from "../../../linalg/runtime/scope";
import { symmetrise, type Symmetry } from "../../../linalg/sylvester/mirror";
import type { Tuple } from "../../../linalg/tuple";
import { copy, maxAbs, norm } from "../../../linalg/vector";
import { largestExponent, scaleByPowerOfTwo } from "./exponents";
import { changeBasis, rescale } from "./frame";
import type { Reduction } from "./reduction";

export const jointNorm = (blocks: Matrix[]): number => Math.hypot(...blocks.map(norm));

/**
 * x ← L⁻¹(f), or with a symmetry L⁻¹ of the part of f that has it. Returns how much longer the triangular solution is
 * than its right-hand side, which a nearly singular operator makes huge.
 */
export function substitute(reduction: Reduction, f: Tuple, x: Tuple, symmetry: Symmetry | null): number {
  const { shape, unknownOp, equations, unknowns } = reduction;
  const isComplex = reduction.isComplex || x.isComplex;
  const inPlace = unknownOp === "N" && isComplex === x.isComplex;
  return withScope((scope) => {
    const blocks: Matrix[] = x.blocks.map((own) => (inPlace ? own : scope.padded(shape.rows, shape.cols, isComplex)));
    const exponents = blocks.map((block, e) => {
      copy(f.blocks[e], block);
      if (symmetry) symmetrise(symmetry, block);
      return maxAbs(block) === 0 ? -Infinity : rescale(equations[e], block);
    });
    const exponent = largestExponent(exponents);
    blocks.forEach((block, e) => {
      scaleByPowerOfTwo(exponents[e] - exponent, block);
      changeBasis(equations[e], block, symmetry);
    });

    const before = jointNorm(blocks);
    reduction.solve(blocks, symmetry);
    const growth = before === 0 ? 0 : jointNorm(blocks) / before;

    blocks.forEach((block, u) => {
      changeBasis(unknowns[u], block, symmetry);
      scaleByPowerOfTwo(exponent + rescale(unknowns[u], block), block);
      if (!inPlace) copyOp(unknownOp, block, x.blocks[u]);
    });
    return growth;
  });
}
