/**
 * Problems whose data and solution are exact in doubles, and whose distance from a singular one is a power of two.
 * They are built in BigInt from triangular matrices and unimodular transformations.
 */
import { mulberry32 } from "../../src/linalg/random";

export const FORMS = ["sylvester", "lyapunov", "stein", "generalized", "transposed"];

const table = (n, entry) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const product = (...factors) =>
  factors.reduce((a, b) => table(a.length, (i, j) => a[i].reduce((sum, value, k) => sum + value * b[k][j], 0n)));
const sum = (a, b) => table(a.length, (i, j) => a[i][j] + b[i][j]);
const times = (factor, a) => a.map((row) => row.map((value) => factor * value));
const transposed = (a) => table(a.length, (i, j) => a[j][i]);

/** Its condition number is about 2^bits. Null when the data do not fit in doubles. With `bits` = Infinity the problem is singular, and consistent. */
export function gradedProblem(form, n, bits, seed) {
  const random = mulberry32(seed);
  const pick = (...values) => BigInt(values[Math.floor(random() * values.length)]);
  // Half of the cases hide a Jordan block, which squares the effect of the gap, and in a Lyapunov equation cubes it.
  const defective = random() < 0.5;
  const power = defective ? (form === "lyapunov" ? 3 : 2) : 1;
  const [unit, gap] = bits === Infinity ? [1n, 0n] : [2n ** BigInt(Math.round(bits / power)), 1n];

  function unimodular() {
    const [p, inverse] = [0, 1].map(() => table(n, (i, j) => BigInt(i === j)));
    for (let step = 0; step < n; step++) {
      const [i, sign] = [step, pick(-1, 1)];
      const j = (i + 1 + Math.floor(random() * (n - 1))) % n;
      for (let k = 0; k < n; k++) {
        p[k][j] += sign * p[k][i];
        inverse[i][k] -= sign * inverse[j][k];
      }
    }
    return [p, inverse];
  }
  const triangular = (corner, scale) =>
    table(n, (i, j) =>
      i === j ? (i === 0 ? corner : scale * pick(3, 4, 5)) : j > i && j < i + 3 ? scale * pick(-1, 0, 1) : 0n,
    );

  // T is held times `unit`, and so are A and the right-hand side.
  const corner = { lyapunov: 0n, transposed: -unit }[form] ?? unit;
  const T = triangular(corner + gap, unit);
  if (defective) [T[1][1], T[0][1]] = [T[0][0], unit];
  const S = triangular(-1n, 1n);
  const [[P, PInverse], [Q, QInverse], [Z]] = [unimodular(), unimodular(), unimodular()];
  const X = table(n, () => pick(-3, -2, -1, 1, 2, 3));

  const A = product(P, T, form === "generalized" || form === "transposed" ? Z : PInverse);
  const [B, E] = [product(Q, S, QInverse), product(P, Z)];
  const [equation, known, C] = {
    sylvester: () => ["A*X + X*B = C", { B }, sum(product(A, X), times(unit, product(X, B)))],
    lyapunov: () => ["A*X + X*A' = C", {}, sum(product(A, X), product(X, transposed(A)))],
    stein: () => ["A*X*B + X = C", { B }, sum(product(A, X, B), times(unit, X))],
    generalized: () => ["A*X + E*X*B = C", { B, E }, sum(product(A, X), times(unit, product(E, X, B)))],
    transposed: () => ["A*X + X.'*E.' = C", { E }, sum(product(A, X), times(unit, transposed(product(E, X))))],
  }[form]();

  if (![A, C].every((a) => a.flat().every((value) => BigInt(Number(value)) === value))) return null;
  const doubles = (a, divisor = 1n) => a.map((row) => row.map((value) => Number(value) / Number(divisor)));
  const others = Object.fromEntries(Object.entries(known).map(([name, a]) => [name, doubles(a)]));
  return {
    content: { equation, matrices: { A: doubles(A, unit), ...others, C: doubles(C, unit) } },
    solution: doubles(X),
  };
}
