/** Every method, in the order in which pickers and tables list them. */
import { exact } from "./algebraic/exact";
import { polynomial } from "./algebraic/polynomial";
import { lsqr } from "./krylov/lsqr";
import type { Method } from "./method";

export const METHODS: readonly Method[] = [
  // Direct

  // Sparse

  // Algebraic
  exact,
  polynomial,

  // Gradient

  // Krylov
  lsqr,

  // Splitting

  // Semidefinite programming
];
