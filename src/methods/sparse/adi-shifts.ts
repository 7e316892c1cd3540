/**
 * Shifts that ADI chooses for itself. The pencil is projected on the residual and the newest columns, and of its Ritz
 * values those are taken that shrink the projected residual most (after Kürschner, 2019). The residual is measured mode
 * by mode: for a non-normal pencil its norm may grow under every good shift, which would lead a greedy choice nowhere.
 */
import { abs, add, complex, conj, sub, type Complex } from "../../linalg/complex";
import { denseCopy } from "../../linalg/convert";
import { LU } from "../../linalg/dense/lu";
import { QR } from "../../linalg/dense/qr";
import { solveTriangular } from "../../linalg/dense/triangular";
import { identity } from "../../linalg/elementwise";
import { joined, productOf } from "../../linalg/low-rank/factored";
import type { Matrix } from "../../linalg/matrix";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { axpy, EPSILON, norm } from "../../linalg/vector";
import type { AdiPencil } from "./adi-pencil";
import { complexSchur } from "./small-side";

/** A step solves with A₁ + p·E₁ on the left and with A₂ + q·E₂ on the right. */
export type ShiftPair = [p: Complex, q: Complex];

/** A Ritz value, and the size of the residual factor along its vector. */
export interface Mode {
  value: Complex;
  weight: number;
}

/** Shifts taken from one projection. They are known ahead, so they can be factored on separate threads. */
const BATCH = 4;
/** A Ritz value this near to the real axis gives a real shift, at a quarter of the cost. */
const NEARLY_REAL = 0.05;
const UPPER = { side: "left", triangle: "upper" } as const;

export const isDouble = ([p, q]: ShiftPair, isReal: boolean): boolean => isReal && (p.im !== 0 || q.im !== 0);

/** The unit upper triangular eigenvectors of a triangular t, with equal eigenvalues moved a little apart. */
function eigenvectors(scope: Scope, t: Matrix): Matrix {
  const [vectors, shifted] = [identity(scope, t.rows, t.isComplex), denseCopy(scope, t)];
  for (let k = 1; k < t.rows; k++) {
    const least = Math.sqrt(EPSILON) * abs(t.get(k, k)) || 1;
    for (let i = 0; i < k; i++) {
      const gap = sub(t.get(i, i), t.get(k, k));
      shifted.set(i, i, abs(gap) < least ? least : gap);
    }
    axpy(-1, t.block(0, k, k, 1), vectors.block(0, k, k, 1));
    solveTriangular(shifted.block(0, 0, k, k), vectors.block(0, k, k, 1), UPPER);
  }
  return vectors;
}

/** The modes of A·E⁻¹ in the span of the residual factor and the newest columns. */
export function projectedModes(pencil: AdiPencil, residual: Matrix, newest: Matrix): Mode[] {
  return withScope((scope) => {
    const basis = withScope((work) => new QR(work, joined(work, [residual, newest], "beside")).q(scope, "thin"));
    const project = (x: Matrix) => productOf(scope, basis, x, { opA: "H" });
    const quotient = withScope((work) => denseCopy(scope, project(pencil.timesA(work, basis)), "H"));
    withScope((work) => {
      const image = pencil.timesE(work, basis);
      if (image === basis) return;
      // The projection of an indefinite E may be singular.
      const [e, nudge] = [project(image), EPSILON * (norm(image) || 1)];
      for (let k = 0; k < e.rows; k++) e.set(k, k, add(e.get(k, k), nudge));
      new LU(work, e).solve(quotient, "H");
    });
    const { t, q } = complexSchur(scope, denseCopy(scope, quotient, "H"));
    const [vectors, w] = [eigenvectors(scope, t), productOf(scope, q, project(residual), { opA: "H" })];
    solveTriangular(vectors, w, UPPER);
    const weights = Array.from({ length: t.rows }, (_, k) => norm(vectors.columns(k)) * norm(w.block(k, 0, 1, w.cols)));
    const largest = Math.max(...weights);
    const areUsable = largest > 0 && largest < Infinity;
    return weights.map((weight, k) => ({ value: t.get(k, k), weight: areUsable ? weight / largest : 1 }));
  });
}

/** The shifts that remove these modes. With real data, one of a conjugate pair stands for both. */
function shiftsFor(modes: Mode[], isReal: boolean): Complex[] {
  const values = modes.map(({ value }) => value);
  if (!isReal) return values.map(conj);
  return values.filter(({ im }) => im >= 0).map(({ re, im }) => complex(re, im > NEARLY_REAL * Math.abs(re) ? im : 0));
}

/** The modes on the left, and those on the right unless they mirror the left, as the chosen steps will leave them. */
class Forecast {
  constructor(
    private sides: Mode[][],
    private readonly isReal: boolean,
  ) {}

  best(pairs: ShiftPair[]): ShiftPair {
    const gains = pairs.map((pair) => this.gain(pair) / (isDouble(pair, this.isReal) ? 2 : 1));
    return pairs[gains.indexOf(Math.min(...gains))];
  }

  /** Takes what `propose` offers, step after step, while the projection still has something to tell. */
  takeBatch(propose: () => ShiftPair): ShiftPair[] {
    const batch: ShiftPair[] = [];
    for (let total = 0; batch.length < BATCH && total > Math.log(1e-6);) {
      const pair = propose();
      const gain = this.gain(pair);
      if (batch.length > 0 && !(gain < 0)) break;
      batch.push(pair);
      total += gain;
      this.sides = this.after(pair);
    }
    return batch;
  }

  /** On the left, a step multiplies the mode λ by (λ − conj(q))/(λ + p). */
  private after(pair: ShiftPair): Mode[][] {
    const factor = (value: Complex, k: number) => abs(sub(value, conj(pair[1 - k]))) / abs(add(value, pair[k]));
    const double = isDouble(pair, this.isReal);
    return this.sides.map((modes, k) =>
      modes.map(({ value, weight }) => ({
        value,
        weight: weight * factor(value, k) * (double ? factor(conj(value), k) : 1),
      })),
    );
  }

  /** The logarithm of the factor by which the step changes the residual. */
  private gain(pair: ShiftPair): number {
    const logSize = (sides: Mode[][]) =>
      sides.reduce((sum, modes) => sum + Math.log(Math.hypot(...modes.map(({ weight }) => weight))), 0);
    const gain = logSize(this.after(pair)) - logSize(this.sides);
    return Number.isNaN(gain) ? Infinity : gain;
  }
}

/** Ritz values that stray are mirrored into the half-plane of the given sign. `typical` serves if none is of use. */
export function lyapunovShifts(modes: Mode[], halfPlane: number, typical: number, isReal: boolean): ShiftPair[] {
  const confined = modes.map(({ value, weight }) => ({
    value: complex(halfPlane * Math.abs(value.re), value.im),
    weight,
  }));
  const usable = confined.filter(({ value }) => Math.abs(value.re) > 1e-10 * abs(value));
  const pairs = [complex(halfPlane * typical), ...shiftsFor(usable, isReal)].map((p): ShiftPair => [p, p]);
  const forecast = new Forecast([confined], isReal);
  return forecast.takeBatch(() => forecast.best(pairs));
}

/** q removes a mode on the left, and p one on the right. They are paired by size at first, and improved in turn. */
export function sylvesterShifts(left: Mode[], right: Mode[], isReal: boolean): ShiftPair[] {
  const [qs, ps] = [left, right].map((modes) => shiftsFor(modes, isReal).sort((x, y) => abs(x) - abs(y)));
  const forecast = new Forecast([left, right], isReal);
  const bestP = ([, q]: ShiftPair) => forecast.best(ps.map((p) => [p, q]));
  const bestQ = ([p]: ShiftPair) => forecast.best(qs.map((q) => [p, q]));
  const ranked = qs.map((q, k): ShiftPair => [ps[Math.floor((k * ps.length) / qs.length)], q]);
  return forecast.takeBatch(() => bestQ(bestP(forecast.best(ranked))));
}
