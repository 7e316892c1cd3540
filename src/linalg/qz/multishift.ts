/** Aggressive early deflation and sweeps with many shifts, for large blocks (Kågström and Kressner, 2006). */
import { abs, conj, div, mul, type Complex } from "../complex";
import { withScope } from "../runtime/scope";
import { EPSILON } from "../vector";
import { reduceToHessenberg } from "./hessenberg";
import { iterate } from "./iteration";
import { sizeAt, type Block, type Pencil } from "./pencil";
import { blockEigenvalues } from "./shifts";
import { chaseChain } from "./sweep";

/** A block up to this order is finished in one window. */
export const SMALL_ORDER = 48;
/** When this share of a window deflates, another look is likely to pay more than a sweep. */
const GOOD_YIELD = 0.2;

const windowOrder = (order: number) => Math.min(96, Math.round(2 * Math.sqrt(order)));

/** The order of the diagonal block that ends at k, in a window whose row 0 is not part of it. */
const blockOrder = ({ a }: Pencil, k: number) => (k > 1 && sizeAt(a, k, k - 1) !== 0 ? 2 : 1);

/** Up to `count` finite eigenvalues from row `last` upwards, in groups that make one bulge each. */
function shiftGroups(window: Pencil, last: number, count: number): Complex[][] {
  const groups: Complex[][] = [];
  let single: Complex[] | null = null;
  for (let k = last; k >= 1 && last - k < count; k -= blockOrder(window, k)) {
    const isPair = blockOrder(window, k) === 2;
    const shift = isPair ? blockEigenvalues(window, k - 1)[0] : div(window.a.get(k, k), window.b.get(k, k));
    if (!Number.isFinite(abs(shift))) continue;
    if (isPair) groups.push([shift, conj(shift)]);
    else if (single?.length === 1 && !window.a.isComplex) single.push(shift);
    else groups.push((single = [shift]));
  }
  return groups;
}

/**
 * Brings the trailing rows to Schur form. That turns the one entry which couples them to the rest into a column, the
 * spike, and the eigenvalues at whose rows it is negligible have converged. The others make good shifts.
 */
function deflateEarly(pencil: Pencil, last: number, order: number): { deflated: number; groups: Complex[][] } {
  return withScope((scope) => {
    const window = pencil.window(scope, { first: last - order, last });
    const { a, q } = window;
    iterate(window, { first: 1, last: order });
    const coupling = a.get(1, 0);
    for (let i = 1; i <= order; i++) a.set(i, 0, mul(coupling, conj(q.get(1, i))));

    let kept = order;
    while (kept >= 1) {
      const top = kept - blockOrder(window, kept) + 1;
      const spike = Math.max(sizeAt(a, top, 0), sizeAt(a, kept, 0));
      if (spike > EPSILON * Math.max(sizeAt(a, kept, kept), sizeAt(a, top, kept), sizeAt(a, kept, top))) break;
      for (; kept >= top; kept--) a.set(kept, 0, 0);
    }
    const groups = shiftGroups(window, kept, Math.round(order / 2));
    if (kept < order) {
      reduceToHessenberg(window, kept);
      pencil.absorb(window, last - order);
    }
    return { deflated: order - kept, groups };
  });
}

export function multishiftStep(pencil: Pencil, { first, last }: Block): boolean {
  if (last - first < SMALL_ORDER) {
    withScope((scope) => {
      const window = pencil.window(scope, { first, last });
      iterate(window, { first: 0, last: last - first });
      pencil.absorb(window, first);
    });
    return true;
  }
  const order = windowOrder(last - first + 1);
  const { deflated, groups } = deflateEarly(pencil, last, order);
  if (deflated < GOOD_YIELD * order && groups.length > 0) chaseChain(pencil, { first, last: last - deflated }, groups);
  return deflated > 0 || groups.length > 0;
}
