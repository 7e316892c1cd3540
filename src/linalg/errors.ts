/** The failures that numerical code reports. They keep their class when they cross threads. */

/** The user stopped the job, or a run's time budget ran out. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

export class OutOfMemory extends Error {
  override readonly name = "OutOfMemory";
}

/** An eigenvalue or singular value iteration reached its limit. */
export class NoConvergence extends Error {
  override readonly name = "NoConvergence";
}

/** A factorization met a pivot that is exactly zero. */
export class SingularMatrix extends Error {
  override readonly name = "SingularMatrix";
}

export const ERROR_CLASSES: Partial<Record<string, new (message: string) => Error>> = {
  Interrupted,
  OutOfMemory,
  NoConvergence,
  SingularMatrix,
};
