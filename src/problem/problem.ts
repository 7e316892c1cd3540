import type { Matrix } from "../linalg/matrix";
import type { LinearSystem, RationalSystem } from "../operator/system";
import type { OptionValues, ProblemOutline, RunPlaces, RunRequest } from "./source";

/** What the file says of one unknown. Each matrix has the unknown's shape, and may be real in a complex system. */
export interface UnknownHints {
  initial?: Matrix;
  nearest?: Matrix;
  exact?: Matrix;
}

/** A problem that has been read and checked. Its matrices live as long as the scope that it was read into. */
export interface Problem extends LinearSystem {
  outline: ProblemOutline;
  /** One for each unknown. */
  hints: UnknownHints[];
  /** "auto" unless the file names one. Methods and options are not checked by the reader. */
  method: string;
  options: OptionValues;
  places: RunPlaces;
  compare: (RunRequest & { places: RunPlaces })[] | undefined;
  warnings: string[];
  /** Evaluates the system again in exact fractions, once; or says why that is impossible ("A uses pi"). */
  rational(): RationalSystem | string;
}
