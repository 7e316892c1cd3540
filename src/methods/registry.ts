/** Every method, in the order in which pickers and tables list them. */
import type { Method } from "./method";

export const METHODS: readonly Method[] = [
  // Direct

  // Sparse

  // Algebraic

  // Gradient

  // Krylov

  // Splitting

  // Semidefinite programming
];
