import Fraction from "fraction.js";

/** The exact value of a finite double. */
export function fractionOfDouble(value: number): Fraction {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a fraction`);
  let [scaled, doublings] = [value, 0n];
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  return new Fraction(BigInt(scaled), 1n << doublings);
}

function fractionOfDecimal(decimal: string): Fraction {
  const [mantissa, exponent = "0"] = decimal.toLowerCase().split("e");
  const [whole, decimals = ""] = mantissa.split(".");
  const shift = Number(exponent) - decimals.length;
  const [digits, power] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(shift))];
  return shift >= 0 ? new Fraction(digits * power, 1n) : new Fraction(digits, power);
}

/** The exact value of a well-formed decimal or ratio of decimals: "-1.5e-3", "1/3". */
export function fractionOfText(text: string): Fraction {
  return text
    .split("/")
    .map(fractionOfDecimal)
    .reduce((numerator, denominator) => numerator.div(denominator));
}
