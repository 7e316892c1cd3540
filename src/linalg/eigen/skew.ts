import type { Matrix } from "../matrix";
import { withScope } from "../runtime/scope";
import { copy } from "../vector";
import { schur } from "./schur";

/**
 * For a real skew-symmetric S, fills q and returns w, where S = Q·blockdiag([0 wₖ; −wₖ 0])·Qᵀ, with a last 1×1 zero
 * block if the order is odd. Leaves s as it is. The Schur form of S is skew-symmetric too, so all but these blocks
 * is rounding error.
 */
export function skewSchur(s: Matrix, q: Matrix): Float64Array {
  return withScope((scope) => {
    const n = s.rows;
    const [t, vectors] = [scope.padded(n, n), scope.padded(n, n)];
    copy(s, t);
    schur(t, vectors);
    const w = new Float64Array(n >> 1);
    const paired: number[] = [];
    const inNullSpace: number[] = [];
    for (let k = 0; k < n; k++) {
      if (k + 1 === n || t.get(k + 1, k).re === 0) {
        inNullSpace.push(k);
      } else {
        w[paired.length / 2] = t.get(k, k + 1).re / 2 - t.get(k + 1, k).re / 2;
        paired.push(k, ++k);
      }
    }
    [...paired, ...inNullSpace].forEach((from, to) => copy(vectors.columns(from), q.columns(to)));
    return w;
  });
}
