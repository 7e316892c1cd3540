import { div, neg, type Scalar } from "../../linalg/complex";
import type { Tuple } from "../../linalg/tuple";
import { axpy, dot, norm } from "../../linalg/vector";
import { shiftSweep, splittingMethod, type Scheme } from "./family";

/** The multiple of w that is nearest to r. */
function bestMultiple(w: Tuple, r: Tuple): Scalar {
  const size = norm(w);
  return size === 0 ? 0 : div(div(dot(w, r), size), size);
}

/** The half-steps of HSS, each with its best length: the first minimises ‖R‖, the second ‖ℋ(R)‖. */
export const mrhssScheme: Scheme = (scope, L, { hermitian, skew }) => {
  const [d, e, u, w] = [L.domain(scope), L.domain(scope), L.domain(scope), L.range(scope)];
  return function* (_f, x, r) {
    hermitian(r.blocks[0], d.blocks[0]);
    for (;;) {
      const b = bestMultiple(L.apply(d, w), r);
      axpy(b, d, x);
      axpy(neg(b), w, r);
      skew(r.blocks[0], e.blocks[0]);
      hermitian(r.blocks[0], d.blocks[0]);
      hermitian(L.apply(e, w).blocks[0], u.blocks[0]);
      const g = bestMultiple(u, d);
      axpy(g, e, x);
      axpy(neg(g), w, r);
      axpy(neg(g), u, d); // ℋ of the new residual, without a solve
      yield norm(r);
    }
  };
};

export const mrhss = splittingMethod(
  {
    id: "mrhss",
    title: "Minimal residual HSS (MRHSS)",
    summary: "The equations of hss, in fewer iterations: each half-step takes the length that minimises a residual.",
    citation: "Bahramizadeh, Nazari, Khorsand Zak and Yarahmadi",
    sweeps: { alpha: (context) => shiftSweep(context) },
  },
  mrhssScheme,
);
