import { NoConvergence } from "../errors";
import type { Matrix } from "../matrix";
import { maxAbs, scale, unitScale } from "../vector";

const [LEAST, MOST] = [2 ** -20, 2 ** 400];

/**
 * Scales a, if need be, by a power of two so that products of two entries neither overflow nor vanish, and returns the
 * factor. A huge matrix shrinks no further than it must, to spare its small entries.
 */
export function scaleIntoRange(a: Matrix): number {
  const largest = maxAbs(a);
  if (!Number.isFinite(largest))
    throw new NoConvergence("a matrix with infinite or undefined entries has no eigenvalues");
  const factor = largest > MOST ? unitScale(largest / MOST) : largest < LEAST ? unitScale(largest) : 1;
  scale(factor, a);
  return factor;
}
