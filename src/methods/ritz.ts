/** Estimates of the eigenvalues of a map that is known only by its action. Inner products are over the reals. */
import { abs, type Complex } from "../linalg/complex";
import { eigenvalues } from "../linalg/eigen/schur";
import { tridiagonalEigenvalues } from "../linalg/eigen/tridiagonal";
import { checkpoint } from "../linalg/runtime/interrupt";
import { withScope } from "../linalg/runtime/scope";
import { zerosLike, type Tuple } from "../linalg/tuple";
import { axpy, copy, realDot } from "../linalg/vector";
import { normalise, reserveTuples, tuplesInBudget } from "./iterative";

/** Arnoldi steps for a spectral radius: enough for three digits where thousands of eigenvalues cluster. */
const RADIUS_STEPS = 100;

/** out ← the map at x, which is left alone. */
export type LinearMap = (x: Tuple, out: Tuple) => void;

export interface Extremes {
  least: number;
  greatest: number;
  /** How far each moved in the last ten steps: 0 when the Krylov space was exhausted. */
  leastMoved: number;
  greatestMoved: number;
}

const MOST_LANCZOS_STEPS = 300;
/** Below this share of the largest, a Ritz value is rounding's image of the eigenvalue zero. */
export const NEGLIGIBLE = 1e-10;

/**
 * The extreme eigenvalues of a self-adjoint map, from inside. Lanczos's recurrence without reorthogonalisation only
 * repeats converged values (Paige, 1980), which leaves the extremes alone. Overwrites `start`.
 */
export function lanczosExtremes(map: LinearMap, start: Tuple, { ignoreZero = false } = {}): Extremes {
  return withScope((scope) => {
    let [previous, v, next] = [zerosLike(scope, start), start, zerosLike(scope, start)];
    let found: Extremes = { least: Infinity, greatest: -Infinity, leastMoved: Infinity, greatestMoved: Infinity };
    if (normalise(v) === 0) return { least: 0, greatest: 0, leastMoved: 0, greatestMoved: 0 };
    const [alphas, betas] = [new Float64Array(MOST_LANCZOS_STEPS), new Float64Array(MOST_LANCZOS_STEPS)];
    for (let k = 0, size = 0; k < MOST_LANCZOS_STEPS; k++) {
      checkpoint();
      map(v, next);
      if (k > 0) axpy(-betas[k - 1], previous, next);
      alphas[k] = realDot(v, next);
      axpy(-alphas[k], v, next);
      betas[k] = normalise(next);
      [previous, v, next] = [v, next, previous];
      size = Math.max(size, Math.abs(alphas[k]));
      const isExhausted = !(betas[k] > 1e-8 * size);
      if (!isExhausted && k % 10 !== 9) continue;
      const values = tridiagonalEigenvalues(alphas.slice(0, k + 1), betas.slice(0, k));
      const greatest = values[k];
      const least = (ignoreZero ? values.find((value) => value > NEGLIGIBLE * greatest) : values[0]) ?? 0;
      if (isExhausted) return { least, greatest, leastMoved: 0, greatestMoved: 0 };
      const [leastMoved, greatestMoved] = [Math.abs(least - found.least), Math.abs(greatest - found.greatest)];
      found = { least, greatest, leastMoved, greatestMoved };
      if (Math.max(leastMoved, greatestMoved) < 1e-5 * Math.max(greatest, -least)) break;
    }
    return found;
  });
}

/** The steps, of those wanted, for whose basis there is room. */
export function arnoldiSteps(wanted: number, tupleBytes: number): number {
  return Math.max(8, Math.min(wanted, tuplesInBudget(tupleBytes)));
}

/** The Ritz values of at most `wanted` Arnoldi steps. */
export function arnoldiValues(map: LinearMap, start: Tuple, wanted: number): Complex[] {
  return withScope((scope) => {
    const steps = arnoldiSteps(wanted, (start.isComplex ? 16 : 8) * start.rows);
    const basis = reserveTuples(scope, start, steps + 1);
    const h = scope.matrix(steps + 1, steps);
    copy(start, basis(0));
    if (normalise(basis(0)) === 0) return [];
    let order = 0;
    for (let size = 0; order < steps;) {
      checkpoint();
      const column = h.columns(order).re;
      const next = basis(order + 1);
      map(basis(order++), next);
      // Twice is enough (Kahan and Parlett) to keep the basis orthogonal as Ritz values converge.
      for (let pass = 0; pass < 2; pass++) {
        for (let i = 0; i < order; i++) {
          const component = realDot(basis(i), next);
          axpy(-component, basis(i), next);
          column[i] += component;
        }
      }
      column[order] = normalise(next);
      size = Math.max(size, ...column.map(Math.abs));
      if (!Number.isFinite(size)) return [{ re: Infinity, im: 0 }];
      if (column[order] <= 1e-9 * size) break;
    }
    return eigenvalues(h.block(0, 0, order, order));
  });
}

/**
 * The spectral radius of one step of a stationary iteration on L(X) = 0. A null vector of L is a fixed point and no
 * error, so the eigenvalue 1 is left out.
 */
export function convergenceFactor(step: LinearMap, start: Tuple): number {
  return withScope((scope) => {
    const change = zerosLike(scope, start);
    step(start, change);
    axpy(-1, start, change);
    const values = arnoldiValues(step, change, RADIUS_STEPS).filter(
      ({ re, im }) => Math.hypot(re - 1, im) > NEGLIGIBLE,
    );
    return values.length === 0 ? 1 : Math.max(...values.map(abs));
  });
}
