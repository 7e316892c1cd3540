/** A number for a message: "3.2e-11". */
export function figure(value: number, digits = 2): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "–" : value < 0 ? "−∞" : "∞";
  const size = Math.abs(value);
  if (size === 0 || (size >= 10 ** -digits && size < 10 ** (2 * digits - 1))) {
    return String(Number(value.toPrecision(digits)));
  }
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** Exact enough to be typed back as an option. */
export const threeDigits = (value: number): string => figure(value, 3);
