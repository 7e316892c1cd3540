/** The multishift QR iteration with aggressive early deflation (Braman, Byers and Mathias, 2002). */
import { complex, conj, type Complex } from "../complex";
import { eigenKernels as kernels } from "../dense/householder";
import type { Matrix } from "../matrix";
import { withScope, type Scope } from "../runtime/scope";
import { deflateEarly } from "./early-deflation";
import { sweep, type ShiftPair } from "./sweep";
import { Updates } from "./updates";
import { diagonalBlock, windowOn, type Active } from "./window";

/** A block up to this order goes to the double-shift iteration whole. */
const MOST_SMALL_ORDER = 75;
/** Bulges in a sweep, for each row of the deflation window. */
const BULGES_PER_ROW = 0.28;
/** When this share of a window deflates, another window is likely to pay without a sweep first. */
const ENOUGH_DEFLATED = 0.14;
/** Rounds without a deflation between two sweeps with exceptional shifts. */
const PATIENCE = 4;

/**
 * A window costs order³ and saves sweeps that cost n·size; the measured best order is near the ⅔ power of their mean.
 * It grows while nothing deflates, so a stubborn block ends up with the double-shift iteration, which bounds its sweeps.
 */
function windowOrder(n: number, size: number, stalls: number): number {
  if (size <= MOST_SMALL_ORDER) return size;
  return Math.min(size, Math.round(0.9 * ((n + size) / 2) ** (2 / 3) * (1 + stalls / 8)));
}

function pairUp(values: Complex[], isComplex: boolean): ShiftPair[] {
  const pairs: ShiftPair[] = [];
  let single: Complex | undefined;
  for (const value of values) {
    if (!isComplex && value.im !== 0) {
      if (value.im > 0) pairs.push([value, conj(value)]);
    } else if (single) {
      pairs.push([single, value]);
      single = undefined;
    } else single = value;
  }
  return pairs;
}

/** For when the window's eigenvalues say nothing of the block's, as in a cyclic shift. */
function exceptionalPairs(block: Matrix, count: number, attempt: number): ShiftPair[] {
  return withScope((scope) => {
    const [window, shift] = [windowOn(scope, block), scope.doubles(2)];
    return Array.from({ length: count }, (_, k) => {
      kernels.exceptionalShift(window, block.rows - 1 - 2 * k, attempt + k, shift.byteOffset);
      return [complex(shift[0], shift[1]), complex(shift[0], -shift[1])];
    });
  });
}

function deflateAll(scope: Scope, h: Matrix, updates: Updates): void {
  const whole = windowOn(scope, h);
  const blockBefore = (end: number): Active => ({ start: kernels.blockStart(whole, end), end });
  for (let end = h.rows, stalls = 0; end > 0;) {
    const active = blockBefore(end);
    const order = windowOrder(h.rows, end - active.start, stalls);
    const unconverged = order === 1 ? [] : deflateEarly(scope.child(), h, active, order, updates);
    const deflated = order - unconverged.length;
    end -= deflated;
    stalls = deflated > 0 ? 0 : stalls + 1;
    if (deflated > ENOUGH_DEFLATED * order) continue;

    const rest = blockBefore(end);
    if (end - rest.start <= Math.max(order, MOST_SMALL_ORDER)) continue;
    const bulges = Math.ceil(BULGES_PER_ROW * order);
    const pairs =
      stalls % PATIENCE === PATIENCE - 1
        ? exceptionalPairs(diagonalBlock(h, rest), bulges, stalls)
        : pairUp(unconverged, h.isComplex).slice(0, bulges);
    sweep(scope.child(), h, rest, pairs, updates);
  }
}

/** Overwrites the Hessenberg matrix h with its Schur form, and multiplies q by the Schur vectors. */
export function iterateQR(h: Matrix, q: Matrix | null): void {
  withScope((scope) => {
    const updates = new Updates(scope, h, q);
    try {
      deflateAll(scope, h, updates);
      updates.finish();
    } finally {
      updates.dismissHelper();
    }
  });
}
