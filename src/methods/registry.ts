/** Every method, in the order in which pickers and tables list them. */
import { exact } from "./algebraic/exact";
import { polynomial } from "./algebraic/polynomial";
import { svdMethod } from "./algebraic/svd";
import { kronecker } from "./direct/kronecker";
import { lsqr } from "./krylov/lsqr";
import type { Method } from "./method";

export const METHODS: readonly Method[] = [
  // Direct
  kronecker,

  // Sparse

  // Algebraic
  exact,
  polynomial,
  svdMethod,

  // Gradient

  // Krylov
  lsqr,

  // Splitting

  // Semidefinite programming
];
