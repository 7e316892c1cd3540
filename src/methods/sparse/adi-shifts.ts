/**
 * Shifts that ADI chooses for itself. The pencil is projected on the residual and the newest columns, and of its Ritz
 * values those are taken that shrink the projected residual most (after Kürschner, 2019).
 */
import { abs, add, complex, conj, type Complex } from "../../linalg/complex";
import { denseCopy } from "../../linalg/convert";
import { LU } from "../../linalg/dense/lu";
import { QR } from "../../linalg/dense/qr";
import { solveTriangular } from "../../linalg/dense/triangular";
import { joined, productOf } from "../../linalg/low-rank/factored";
import type { Matrix } from "../../linalg/matrix";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { axpy, copy, EPSILON, norm } from "../../linalg/vector";
import type { AdiPencil } from "./adi-pencil";
import { complexSchur } from "./small-side";

/** A step solves with A₁ + p·E₁ on the left and with A₂ + q·E₂ on the right. */
export type ShiftPair = [p: Complex, q: Complex];

/** Shifts taken from one projection. They are known ahead, so they can be factored on separate threads. */
const BATCH = 4;
/** A Ritz value this near to the real axis gives a real shift, at a quarter of the cost. */
const NEARLY_REAL = 0.05;

/** The weight with which the step for these shifts enters X, as seen from the side of the first. */
export const weightOf = (own: Complex, other: Complex): Complex => add(own, conj(other));

/** A pencil and its residual factor in a small subspace, in the Schur basis of A·E⁻¹. */
export class Projection {
  readonly ritzValues: Complex[];
  private readonly t: Matrix;
  private readonly w: Matrix;
  /** A real shift of the pencil's own scale, for when no Ritz value is of use. */
  private readonly typical: number;

  constructor(scope: Scope, pencil: AdiPencil, residual: Matrix, newest: Matrix) {
    const small = withScope((large) => {
      const q = new QR(large, joined(large, [residual, newest], "beside")).q(large, "thin");
      const [aq, eq] = [pencil.timesA(large, q), pencil.timesE(large, q)];
      const [a, e, w] = [aq, eq, residual].map((x) => productOf(scope, q, x, { opA: "H" }));
      return { a, e, w, aSize: norm(aq), eSize: norm(eq) };
    });
    // The projection of an indefinite E may be singular.
    for (let k = 0; k < small.e.rows; k++) small.e.set(k, k, add(small.e.get(k, k), EPSILON * (small.eSize || 1)));
    const quotient = denseCopy(scope, small.a, "H");
    new LU(scope, small.e).solve(quotient, "H");
    const { t, q } = complexSchur(scope, denseCopy(scope, quotient, "H"));
    this.t = denseCopy(scope, t, "N", true);
    this.w = denseCopy(scope, productOf(scope, q, small.w, { opA: "H" }), "N", true);
    this.ritzValues = Array.from({ length: t.rows }, (_, k) => t.get(k, k));
    this.typical = small.aSize / small.eSize || 1;
  }

  /** First those along whose Schur vectors the residual is largest. */
  ritzValuesByWeight(): Complex[] {
    const weighted = this.ritzValues.map((value, k) => ({ value, weight: norm(this.w.block(k, 0, 1, this.w.cols)) }));
    return weighted.sort((x, y) => y.weight - x.weight).map(({ value }) => value);
  }

  /** Mirrors stray Ritz values into the half-plane of the given sign, where the eigenvalues are supposed to be. */
  confine(sign: number): Complex[] {
    const confined = this.ritzValues.map(({ re, im }) => complex(sign * Math.abs(re), im));
    confined.forEach((value, k) => this.t.set(k, k, value));
    return [...confined.filter((value) => Math.abs(value.re) > 1e-10 * abs(value)), complex(sign * this.typical)];
  }

  /** The factor by which these steps would shrink the residual factor. With `commit`, they do. */
  tryStep(own: Complex, other: Complex, double: boolean, commit: boolean): number {
    return withScope((scope) => {
      const [w, solved, shifted] = [denseCopy(scope, this.w), scope.like(this.w), denseCopy(scope, this.t)];
      for (const [p, q] of double
        ? [
            [own, other],
            [conj(own), conj(other)],
          ]
        : [[own, other]]) {
        for (let k = 0; k < w.rows; k++) shifted.set(k, k, add(this.t.get(k, k), p));
        copy(w, solved);
        solveTriangular(shifted, solved, { side: "left", triangle: "upper" });
        const { re, im } = weightOf(p, q);
        axpy(complex(-re, -im), solved, w);
      }
      const factor = norm(w) / norm(this.w);
      if (commit) copy(w, this.w);
      return factor;
    });
  }
}

/** The shifts that remove these eigenvalues. With real data, one of a conjugate pair stands for both. */
function shiftsFor(values: Complex[], isReal: boolean): Complex[] {
  if (!isReal) return values.map(conj);
  return values.filter(({ im }) => im >= 0).map(({ re, im }) => complex(re, im > NEARLY_REAL * Math.abs(re) ? im : 0));
}

export const isDouble = ([p, q]: ShiftPair, isReal: boolean): boolean => isReal && (p.im !== 0 || q.im !== 0);

/** The left projection, and the right one unless it mirrors the left. */
class Model {
  constructor(
    private readonly sides: Projection[],
    private readonly isReal: boolean,
  ) {}

  /** The logarithm of the residual's change, for each column that the step adds. */
  gain(pair: ShiftPair, commit = false): number {
    const double = isDouble(pair, this.isReal);
    const sum = this.sides.reduce(
      (total, side, k) => total + Math.log(side.tryStep(pair[k], pair[1 - k], double, commit)),
      0,
    );
    return Number.isNaN(sum) ? Infinity : sum / (double ? 2 : 1);
  }

  best(pairs: ShiftPair[]): ShiftPair {
    const gains = pairs.map((pair) => this.gain(pair));
    return pairs[gains.indexOf(Math.min(...gains))];
  }

  /** Takes what `propose` offers, step after step, while the projection still has something to tell. */
  takeBatch(propose: () => ShiftPair): ShiftPair[] {
    const batch: ShiftPair[] = [];
    for (let total = 0; batch.length < BATCH && total > Math.log(1e-6);) {
      const pair = propose();
      const gain = this.gain(pair, true);
      if (batch.length > 0 && !(gain < 0)) break;
      batch.push(pair);
      total += gain;
    }
    return batch;
  }
}

export function lyapunovShifts(side: Projection, halfPlane: number, isReal: boolean): ShiftPair[] {
  const pairs = shiftsFor(side.confine(halfPlane), isReal).map((p): ShiftPair => [p, p]);
  const model = new Model([side], isReal);
  return model.takeBatch(() => model.best(pairs));
}

/** q removes an eigenvalue of the left pencil, and p one of the right. They are improved in turn. */
export function sylvesterShifts(left: Projection, right: Projection, isReal: boolean): ShiftPair[] {
  const [qs, ps] = [left, right].map(({ ritzValues }) => shiftsFor(ritzValues, isReal).sort((x, y) => abs(x) - abs(y)));
  const model = new Model([left, right], isReal);
  const bestP = ([, q]: ShiftPair) => model.best(ps.map((p) => [p, q]));
  const bestQ = ([p]: ShiftPair) => model.best(qs.map((q) => [p, q]));
  const ranked = qs.map((q, k): ShiftPair => [ps[Math.floor((k * ps.length) / qs.length)], q]);
  return model.takeBatch(() => bestQ(bestP(model.best(ranked))));
}
