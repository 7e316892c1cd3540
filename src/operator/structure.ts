/** Each structure is the set of matrices that one or two mirrorings leave unchanged. */
import type { Matrix } from "../linalg/matrix";
import type { Structure } from "./structure-names";
import type { Unknown } from "./system";

/** X = sign·mirror(X), with one sign for the real plane and one for the imaginary. */
interface Symmetry {
  mirror: "transpose" | "half-turn";
  re: 1 | -1;
  im: 1 | -1;
}

const transpose = (re: 1 | -1, im = re): Symmetry => ({ mirror: "transpose", re, im });
const halfTurn = (sign: 1 | -1): Symmetry => ({ mirror: "half-turn", re: sign, im: sign });

const SYMMETRIES: Record<Structure, Symmetry[]> = {
  symmetric: [transpose(1)],
  "skew-symmetric": [transpose(-1)],
  hermitian: [transpose(1, -1)],
  "skew-hermitian": [transpose(-1, 1)],
  centrosymmetric: [halfTurn(1)],
  "anti-centrosymmetric": [halfTurn(-1)],
  bisymmetric: [transpose(1), halfTurn(1)],
  "skew-anti-symmetric": [transpose(1), halfTurn(-1)],
};

export function needsSquare(structure: Structure): boolean {
  return SYMMETRIES[structure].some(({ mirror }) => mirror === "transpose");
}

/** False for the Hermitian kinds, which multiplication by i turns into each other. */
export function isComplexSubspace(structure: Structure | undefined): boolean {
  return !structure || SYMMETRIES[structure].every(({ re, im }) => re === im);
}

function averageWithMirror(plane: Float64Array, { rows, cols, ld }: Matrix, mirror: Symmetry["mirror"], sign: number) {
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const here = i + j * ld;
      const there = mirror === "transpose" ? j + i * ld : rows - 1 - i + (cols - 1 - j) * ld;
      if (there < here) continue;
      const mean = plane[here] / 2 + (sign * plane[there]) / 2;
      plane[there] = sign * mean;
      plane[here] = mean;
    }
  }
}

/** The orthogonal projection, in place. Its result has the structure exactly, not just to rounding. */
export function project(structure: Structure | undefined, x: Matrix): void {
  if (!structure) return;
  for (const { mirror, re, im } of SYMMETRIES[structure]) {
    averageWithMirror(x.re, x, mirror, re);
    if (x.im) averageWithMirror(x.im, x, mirror, im);
  }
}

/** A matrix of 0 and ±1 (times i in the imaginary plane) on one group of entries that the structure ties together. */
export interface BasisMatrix {
  plane: "re" | "im";
  /** Column-major indices `i + j * rows`. */
  entries: { index: number; sign: number }[];
}

/** An orthogonal basis over the reals of one plane of an unknown, without the entries that are forced to zero. */
export function structureBasis({ rows, cols, structure }: Unknown, plane: "re" | "im"): BasisMatrix[] {
  const basis: BasisMatrix[] = [];
  for (let first = 0; first < rows * cols; first++) {
    const signs = new Map([[first, 1]]);
    let forcedToZero = false;
    for (const symmetry of structure ? SYMMETRIES[structure] : []) {
      for (const [index, sign] of [...signs]) {
        const transposed = Math.floor(index / rows) + (index % rows) * rows;
        const image = symmetry.mirror === "transpose" ? transposed : rows * cols - 1 - index;
        forcedToZero ||= signs.get(image) === -sign * symmetry[plane];
        signs.set(image, sign * symmetry[plane]);
      }
    }
    if (forcedToZero || Math.min(...signs.keys()) < first) continue;
    basis.push({ plane, entries: [...signs].map(([index, sign]) => ({ index, sign })) });
  }
  return basis;
}
