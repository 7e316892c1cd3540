/** Exact results as the user sees them: fractions in lowest terms, and their nearest doubles. */

import type { DenseData } from "../matrix-data";
import { reportStage } from "../runtime/interrupt";
import { bitLength, nearestDouble } from "./nearest-double";
import { gcd, type ScaledMatrix } from "./scaled-matrix";

const STAGE = "Writing the fractions";

/** Euclid's algorithm on each long numerator would cost more than the solve; one run on their product narrows it down. */
function lowestTerms({ entries, denominator }: ScaledMatrix): string[] {
  const allTimesEachOther = entries.reduce((total, entry, k) => {
    reportStage(STAGE, k / entries.length / 2);
    return entry === 0n ? total : (total * entry) % denominator;
  }, 1n);
  const shared = gcd(denominator, allTimesEachOther);
  const denominators = new Map<bigint, string>();
  return entries.map((entry, k) => {
    if (entry === 0n) return "0";
    reportStage(STAGE, (1 + k / entries.length) / 2);
    const common = gcd(entry, shared);
    const below = denominators.get(common) ?? (common === denominator ? "" : `/${denominator / common}`);
    denominators.set(common, below);
    return `${entry / common}${below}`;
  });
}

function complexText(re: string, im: string): string {
  if (im === "0") return re;
  return re === "0" ? `${im}i` : `${re}${im.startsWith("-") ? "" : "+"}${im}i`;
}

export function toExactData(re: ScaledMatrix, im?: ScaledMatrix): DenseData {
  const rounded = ({ entries, denominator }: ScaledMatrix) =>
    Float64Array.from(entries, (entry) => nearestDouble(entry, denominator));
  const imaginary = im && lowestTerms(im);
  const text = lowestTerms(re).map((real, k) => (imaginary ? complexText(real, imaginary[k]) : real));
  return { kind: "dense", rows: re.rows, cols: re.cols, re: rounded(re), im: im ? rounded(im) : null, text };
}

/** The Frobenius norm, which is 0 for a zero matrix only. */
export function exactNorm({ entries, denominator }: ScaledMatrix): number {
  const squares = entries.reduce((total, entry) => total + entry * entry, 0n);
  if (squares === 0n) return 0;
  // The square may lie outside the range of doubles where the norm does not.
  const exponent = (bitLength(squares) >> 1) - bitLength(denominator);
  const [up, down] = [Math.max(-2 * exponent, 0), Math.max(2 * exponent, 0)].map(BigInt);
  const root = Math.sqrt(nearestDouble(squares << up, (denominator * denominator) << down));
  return Math.max(root * 2 ** exponent, Number.MIN_VALUE);
}
