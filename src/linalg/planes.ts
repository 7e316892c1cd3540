import { imag, real, type Scalar } from "./complex";
import type { Matrix } from "./matrix";

interface Planes {
  address: number;
  imagAddress: number;
}

/**
 * Splits target += alpha·a·b, for any real-bilinear product, into calls of `addReal` on single planes.
 * `aSign` and `bSign` are −1 to conjugate that operand.
 */
export function forEachPlaneProduct(
  alpha: Scalar,
  a: Planes,
  aSign: number,
  b: Planes,
  bSign: number,
  target: Matrix,
  addReal: (factor: number, aPlane: number, bPlane: number, targetPlane: number) => void,
): void {
  const addPair = (re: number, im: number, aPlane: number, bPlane: number) => {
    if (aPlane === 0 || bPlane === 0) return;
    if (re !== 0) addReal(re, aPlane, bPlane, target.address);
    if (im !== 0 && target.isComplex) addReal(im, aPlane, bPlane, target.imagAddress);
  };
  const re = real(alpha);
  const im = imag(alpha);
  addPair(re, im, a.address, b.address);
  addPair(-im * aSign, re * aSign, a.imagAddress, b.address);
  addPair(-im * bSign, re * bSign, a.address, b.imagAddress);
  addPair(-re * aSign * bSign, -im * aSign * bSign, a.imagAddress, b.imagAddress);
}
