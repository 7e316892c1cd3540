import * as z from "zod";
import { conj, neg } from "../../linalg/complex";
import { axpby, axpy, norm } from "../../linalg/vector";
import { copiesOf, tuplesMemory, warnOfNearest } from "../iterative";
import type { IterativeMethod } from "../method";
import { innerProduct, KRYLOV, mapsIntoItself, quotient, squareAdvice, VANISHED_DIVISOR, vanishes } from "./family";

/** Keeps the residuals orthogonal to those of a shadow system in L*. */
export const bicg: IterativeMethod<object> = {
  ...KRYLOV,
  id: "bicg",
  title: "Biconjugate gradients (Bi-CG)",
  summary: "Square systems without structure; far faster than the normal equations when they are ill-conditioned.",
  citation: "Fletcher (1976); Hajarian",
  options: z.object({}),
  applicable: mapsIntoItself,
  memory: (problem) => tuplesMemory(problem, 4),
  prepare: warnOfNearest,
  advice: squareAdvice,

  *iterate({ problem, L, x, r, scope }) {
    const inner = innerProduct(problem);
    const [shadow, p, shadowP, q] = copiesOf(scope, r, 4);
    let rho = inner(shadow, r);
    for (;;) {
      const sigma = inner(shadowP, L.apply(p, q));
      if (vanishes(sigma, norm(shadowP), norm(q))) return VANISHED_DIVISOR;
      const a = quotient(rho, sigma);
      axpy(a, p, x);
      axpy(neg(a), q, r);
      const residualNorm = norm(r);
      yield { residualNorm };
      axpy(neg(conj(a)), L.adjoint(shadowP, q), shadow);
      const previous = rho;
      rho = inner(shadow, r);
      if (vanishes(rho, norm(shadow), residualNorm)) return VANISHED_DIVISOR;
      const b = quotient(rho, previous);
      axpby(1, r, b, p);
      axpby(1, shadow, conj(b), shadowP);
    }
  },
};
