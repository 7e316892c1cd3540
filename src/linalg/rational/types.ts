import type Fraction from "fraction.js";

export interface ComplexRational {
  re: Fraction;
  im: Fraction;
}

/** Dense and column-major: entry (i, j) is at `i + j * rows`. */
export interface RationalMatrix {
  rows: number;
  cols: number;
  re: Fraction[];
  im: Fraction[] | null;
}
