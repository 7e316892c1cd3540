/** Matrices that are hard for eigenvalue algorithms, and measures of a decomposition's error. */
import * as z from "../../src/linalg/complex";
import { identity } from "../../src/linalg/elementwise";
import { gemm } from "../../src/linalg/gemm";
import { mulberry32 } from "../../src/linalg/random";
import { axpby, axpy, EPSILON, maxAbs, norm, unitScale } from "../../src/linalg/vector";
import { randomMatrix } from "./matrices";

/** Entry (i, j) of a matrix of order n, given a random number r. */
export const FAMILIES = {
  random: (r) => r,
  zero: () => 0,
  identity: (r, i, j) => +(i === j),
  ones: () => 1,
  huge: (r) => z.mul(r, 1e200),
  tiny: (r) => z.mul(r, 1e-296),
  graded: (r, i, j, n) => z.mul(r, 10 ** ((-30 * (i + j)) / n)),
  "graded upwards": (r, i, j, n) => z.mul(r, 10 ** ((140 * (i + j)) / n - 280)),
  "badly scaled": (r, i, j, n) => z.mul(r, 10 ** ((20 * (i - j)) / n)),
  defective: (r, i, j) => (i === j ? 2 : +(i === j + 1)),
  nilpotent: (r, i, j) => (i > j ? r : 0),
  cyclic: (r, i, j, n) => +(i === (j + 1) % n),
  clustered: (r, i, j) => z.add(i === j ? 1 + (i % 3) : 0, z.mul(r, 1e-13)),
  companion: (r, i, j) => (i === 0 ? r : +(i === j + 1)),
  "skew tridiagonal": (r, i, j) => (Math.abs(i - j) === 1 ? i - j : 0),
  "weakly coupled swaps": (r, i, j, n) => ((i ^ 1) === j ? 1 : i === (j + 1) % n ? 1e-9 : 0),
  "glued Wilkinson": (r, i, j) =>
    i === j ? Math.abs((i % 21) - 10) : Math.abs(i - j) !== 1 ? 0 : Math.max(i, j) % 21 ? 1 : 1e-8,
  Grcar: (r, i, j) => (i === j + 1 ? -1 : +(j >= i && j <= i + 3)),
  sparse: (r, i, j, n) => (Math.abs(z.real(r)) < 2 / n ? Math.sign(z.real(r)) : 0),
};

export function familyMember(scope, family, n, isComplex, seed = 1) {
  const next = mulberry32(seed);
  const a = randomMatrix(scope, n, n, isComplex, seed);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) a.set(i, j, FAMILIES[family](z.complex(2 * next() - 1, 2 * next() - 1), i, j, n));
  }
  return a;
}

export function scaledCopy(scope, a, factor = 1) {
  const result = randomMatrix(scope, a.rows, a.cols, a.isComplex, 0);
  axpby(factor, a, 0, result);
  return result;
}

/** ‖QᴴQ − I‖ in units of n·ε. */
export function orthogonalityError(scope, q) {
  const gram = identity(scope, q.cols, q.isComplex);
  gemm(q, q, gram, { opA: "H", beta: -1 });
  return norm(gram) / (Math.max(1, q.rows) * EPSILON);
}

/** ‖A − Q·T·Qᴴ‖ in units of √n·ε·‖A‖. */
export function similarityError(scope, a, q, t) {
  const factor = unitScale(maxAbs(a));
  const [left, difference] = [scope.like(q), scope.like(q)];
  gemm(q, scaledCopy(scope, t, factor), left);
  gemm(left, q, difference, { opB: "H" });
  axpy(-factor, a, difference);
  return norm(difference) === 0
    ? 0
    : norm(difference) / (Math.sqrt(a.rows) * EPSILON * norm(scaledCopy(scope, a, factor)));
}
