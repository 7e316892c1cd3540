/** Sizes are kept apart as powers of two, so that data near the ends of the range of doubles solve like any other. */
import type { Matrix } from "../../../linalg/matrix";
import { maxAbs, scale, unitScale } from "../../../linalg/vector";

export const exponentOf = (size: number): number => Math.round(-Math.log2(unitScale(size)));

/** Factors that are doubles, and whose product is 2^exponent although that may not be one. */
function steps(exponent: number): number[] {
  if (exponent === 0) return [];
  if (!Number.isFinite(exponent)) return [2 ** exponent];
  const step = Math.max(-1000, Math.min(1000, exponent));
  return [2 ** step, ...steps(exponent - step)];
}

export function timesPowerOfTwo(value: number, exponent: number): number {
  return steps(exponent).reduce((product, factor) => product * factor, value);
}

export function scaleByPowerOfTwo(exponent: number, x: Matrix): void {
  for (const factor of steps(exponent)) scale(factor, x);
}

/** Scales x to entries near 1, and returns the exponent that it has lost. */
export function normalise(x: Matrix): number {
  const exponent = exponentOf(maxAbs(x));
  scaleByPowerOfTwo(-exponent, x);
  return exponent;
}

/** The largest exponent, where −∞ stands for a zero; 0 when all do. */
export function largestExponent(exponents: number[]): number {
  const largest = Math.max(...exponents);
  return largest === -Infinity ? 0 : largest;
}
