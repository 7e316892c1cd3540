/** Every method, in the order in which pickers and tables list them. */
import { lsqr } from "./krylov/lsqr";
import type { Method } from "./method";

export const METHODS: readonly Method[] = [
  // Direct

  // Sparse

  // Algebraic

  // Gradient

  // Krylov
  lsqr,

  // Splitting

  // Semidefinite programming
];
