// A chain of small bulges chased together (Braman, Byers and Mathias, 2002, part I). The chase works near the diagonal
// and records its reflectors. The rest of the matrix takes them later, strip by strip, straight from the record:
// that takes under half the operations of gathering them into a matrix for gemm, at gemm's rate.
import { pushBulge, startBulge } from "./francis";
import { COMPLEX_LENGTH, REAL_LENGTH, Reflector, reflectLeft, reflectRight } from "./short-reflector";
import { Window } from "./window";

/** Steps that every bulge takes in one leg of the chase. */
const LEG = 32;

export function legCount(order: i32, bulges: i32): i32 {
  return (order - 1 + 3 * (bulges - 1) + LEG - 1) / LEG;
}

/** How many doubles a chain and its reflectors take. */
export function chainLength(order: i32, bulges: i32, isComplex: bool): i32 {
  return 1 + legCount(order, bulges) * bulges * LEG * (isComplex ? COMPLEX_LENGTH : REAL_LENGTH);
}

/** At step t, bulge b has its reflector at index t − 3·b of the active block. The reflectors follow the record. */
@unmanaged
export class Chain<T> {
  /** The order of the active block. */
  order: i32;
  bulges: i32;

  /** The reflector at k, in the order of use: by leg, then by bulge, then by step. */
  reflector(leg: i32, bulge: i32, k: i32): Reflector<T> {
    const step = k + 3 * bulge - leg * LEG;
    return changetype<Reflector<T>>(changetype<usize>(this) + 8).after((leg * this.bulges + bulge) * LEG + step);
  }

  /** Where a bulge's first reflector of a leg lies. */
  position(leg: i32, bulge: i32): i32 {
    return min(max(leg * LEG - 3 * bulge, 0), this.order - 1);
  }

  /** The first index that a leg touches. */
  top(leg: i32): i32 {
    return this.position(leg, this.bulges - 1);
  }

  /** One past the last index that a leg touches. */
  bottom(leg: i32): i32 {
    return min((leg + 1) * LEG + 2, this.order);
  }
}

/**
 * Moves every bulge one leg down the active block w, leader first, and updates only the rows and columns that the
 * leg touches. `shifts` holds two complex numbers for each bulge.
 */
export function chaseLeg<T>(w: Window<T>, chain: Chain<T>, leg: i32, shifts: usize): void {
  const top = chain.top(leg);
  const bottom = chain.bottom(leg);
  for (let bulge = 0; bulge < chain.bulges; bulge++, shifts += 32) {
    for (let k = chain.position(leg, bulge), end = chain.position(leg + 1, bulge); k < end; k++) {
      const r = chain.reflector(leg, bulge, k);
      const order = min(3, w.order - k);
      if (k == 0) startBulge<T>(w, 0, v128.load(shifts), v128.load(shifts, 16), r);
      else pushBulge<T>(w, k, order, r);
      reflectLeft<T>(r, order, bottom - k, w.address(k, k), w.plane, w.ld);
      reflectRight<T>(r, order, min(k + 4, w.order) - top, w.address(top, k), w.plane, w.ld);
    }
  }
}
