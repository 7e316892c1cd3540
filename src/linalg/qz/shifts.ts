/** The shifts of a QZ sweep, and the vector that starts it. */
import { abs, add, complex, conj, div, mul, neg, sqrt, sub, type Complex } from "../complex";
import type { Block, Pencil } from "./pencil";

/**
 * The eigenvalues of the 2×2 block at (k, k), whose b is regular. As Moler and Stewart (1973) advise, the origin moves
 * first to a diagonal quotient, so that close eigenvalues do not lose half their digits.
 */
export function blockEigenvalues({ a, b }: Pencil, k: number): Complex[] {
  const [top, bottom] = [k, k + 1].map((i) => div(a.get(i, i), b.get(i, i)));
  const [origin, other] = abs(top) < abs(bottom) ? [top, bottom] : [bottom, top];
  const coupling = div(div(a.get(k + 1, k), b.get(k, k)), b.get(k + 1, k + 1));
  // The offsets δ from the origin solve δ² − 2·p·δ − q = 0.
  const p = mul(0.5, sub(sub(other, origin), mul(coupling, b.get(k, k + 1))));
  const q = mul(coupling, sub(a.get(k, k + 1), mul(origin, b.get(k, k + 1))));
  const root = sqrt(add(mul(p, p), q));
  const far = add(p, mul(p, conj(root)).re < 0 ? neg(root) : root);
  return [add(origin, far), abs(far) === 0 ? origin : sub(origin, div(q, far))];
}

/** Wilkinson's shift; in a real pencil a complex one comes with its conjugate. */
export function trailingShifts(pencil: Pencil, last: number): Complex[] {
  const [first, second] = blockEigenvalues(pencil, last - 1);
  if (!pencil.a.isComplex && first.im !== 0) return [first, conj(first)];
  const corner = div(pencil.a.get(last, last), pencil.b.get(last, last));
  return [abs(sub(first, corner)) < abs(sub(second, corner)) ? first : second];
}

/** Shifts that break a symmetry, such as a cyclic permutation's, under which the usual ones make no progress. */
export function exceptionalShifts({ a, b }: Pencil, { first, last }: Block, attempt: number): Complex[] {
  const radius = abs(div(a.get(last, last - 1), b.get(last - 1, last - 1)));
  const offset = complex(radius * Math.cos(attempt), radius * Math.sin(attempt));
  const shift = add(div(a.get(last, last), b.get(last, last)), offset);
  if (a.isComplex) return [shift];
  return last - first > 1 ? [shift, conj(shift)] : [complex(shift.re)];
}

/** A multiple of the first column of ∏(a·b⁻¹ − shift) for the block that starts at k, formed without a division by b. */
export function startingVector({ a, b }: Pencil, k: number, shifts: Complex[]): Complex[] {
  const shifted = (shift: Complex, i: number, j: number) => sub(a.get(k + i, k + j), mul(shift, b.get(k + i, k + j)));
  const v = [shifted(shifts[0], 0, 0), a.get(k + 1, k)];
  if (shifts.length === 1) return v;
  const w = [sub(mul(b.get(k + 1, k + 1), v[0]), mul(b.get(k, k + 1), v[1])), mul(b.get(k, k), v[1])];
  const size = abs(w[0]) + abs(w[1]) || 1;
  const row = (i: number) =>
    add(mul(shifted(shifts[1], i, 0), div(w[0], size)), mul(shifted(shifts[1], i, 1), div(w[1], size)));
  // Two shifts are real or conjugate, so an imaginary part is mere rounding.
  return [0, 1, 2].map((i) => complex(row(i).re));
}
