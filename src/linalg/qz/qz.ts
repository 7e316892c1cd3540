/** The generalized Schur decomposition of a square pencil, regular or not. */
import { QR } from "../dense/qr";
import { setIdentity } from "../elementwise";
import type { Matrix } from "../matrix";
import { withScope } from "../runtime/scope";
import { copy, maxAbs, scale, unitScale } from "../vector";
import { reduceToHessenberg } from "./hessenberg";
import { iterate } from "./iteration";
import { multishiftStep, SMALL_ORDER } from "./multishift";
import { Pencil } from "./pencil";

/** Runs `work` on the pencil scaled to entries near 1, where products of a few of them stay in range. */
function withScaledPencil(a: Matrix, b: Matrix, q: Matrix, z: Matrix, work: (pencil: Pencil) => void): void {
  const factors = [a, b].map((m) => unitScale(maxAbs(m)));
  [a, b].forEach((m, k) => scale(factors[k], m));
  work(new Pencil(a, b, q, z, { a: maxAbs(a), b: maxAbs(b) }));
  [a, b].forEach((m, k) => scale(1 / factors[k], m));
}

/**
 * Overwrites a and b by S and T, and fills q and z, so that a = Q·S·Zᴴ and b = Q·T·Zᴴ with Q and Z unitary. All four
 * are real, or all complex. T is upper triangular, with a zero on its diagonal for an infinite eigenvalue. So is S,
 * but for a 2×2 block for each complex pair of a real pencil. Throws NoConvergence.
 */
export function qz(a: Matrix, b: Matrix, q: Matrix, z: Matrix): void {
  const last = a.rows - 1;
  setIdentity(z);
  withScaledPencil(a, b, q, z, (pencil) => {
    withScope((scope) => {
      const factored = new QR(scope, b);
      factored.applyQ(a, "H");
      copy(factored.r(scope), b);
      copy(factored.q(scope, "full"), q);
    });
    reduceToHessenberg(pencil, last);
    iterate(pencil, { first: 0, last }, a.rows > SMALL_ORDER ? multishiftStep : undefined);
  });
}

/** Splits the 2×2 blocks in complex copies of a real decomposition, in place, so that S too is triangular. */
export function complexQzFromReal(s: Matrix, t: Matrix, q: Matrix, z: Matrix): void {
  withScaledPencil(s, t, q, z, (pencil) => iterate(pencil, { first: 0, last: s.rows - 1 }));
}
