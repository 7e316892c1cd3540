/** The number of binary digits of a positive integer. */
export function bitLength(value: bigint): number {
  const hex = value.toString(16);
  return 4 * hex.length - (Math.clz32(parseInt(hex[0], 16)) - 28);
}

/** The double nearest to a ratio of integers of any size, ties to even. The denominator is positive. */
export function nearestDouble(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  if (numerator < 0n) return -nearestDouble(-numerator, denominator);
  const scaled = (exponent: number) =>
    exponent >= 0 ? [numerator, denominator << BigInt(exponent)] : [numerator << BigInt(-exponent), denominator];
  let leading = bitLength(numerator) - bitLength(denominator);
  const [a, b] = scaled(leading);
  if (a < b) leading--;
  // The weight of the last place, which stops falling among the subnormal numbers.
  const lastPlace = Math.max(leading - 52, -1074);
  const [top, bottom] = scaled(lastPlace);
  const quotient = top / bottom;
  const excess = 2n * (top - quotient * bottom) - bottom;
  const roundsUp = excess > 0n || (excess === 0n && quotient % 2n === 1n);
  return Number(roundsUp ? quotient + 1n : quotient) * 2 ** lastPlace;
}
