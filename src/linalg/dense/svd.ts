/** The thin singular value decomposition, real and complex, by Householder bidiagonalization. */
import { abs, div, mul, type Complex } from "../complex";
import { denseCopy } from "../convert";
import { copyOp, identity } from "../elementwise";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { withScope, type Scope } from "../runtime/scope";
import { axpby, maxAbs, scale, unitScale } from "../vector";
import { diagonalize } from "./bidiagonal-qr";
import { applyReflectors, makeReflector, reflectRows } from "./householder";
import { QR } from "./qr";

/** a = u·diag(values)·vᴴ, with the values descending and min(rows, cols) of them. */
export interface SVD {
  u: Matrix;
  values: Float64Array;
  v: Matrix;
}

/** Past this ratio of rows to columns, it is cheaper to bidiagonalize the triangle of a QR decomposition. */
const TALL = 1.3;

const phaseOf = (z: Complex) => (abs(z) === 0 ? { re: 1, im: 0 } : div(z, abs(z)));

/** Reduces a copy of `source`, which has no more columns than rows, times `factor` to a real bidiagonal matrix. */
function bidiagonalize(scope: Scope, source: Matrix) {
  const { rows, cols, isComplex } = source;
  const a = denseCopy(scope, source);
  const factor = unitScale(maxAbs(a));
  scale(factor, a);
  const rest = Math.max(cols - 1, 0);
  const left = { stored: a, taus: new Float64Array(cols), phases: [] as Complex[] };
  const right = {
    stored: scope.padded(rest, rest, isComplex),
    taus: new Float64Array(rest),
    phases: [{ re: 1, im: 0 }],
  };
  const [diagonal, above] = [new Float64Array(cols), new Float64Array(rest)];
  const image = scope.matrix(rows, 1, isComplex);

  for (let k = 0; k < cols; k++) {
    checkpoint();
    const column = a.block(k, k, rows - k, 1);
    left.taus[k] = makeReflector(column);
    diagonal[k] = abs(column.get(0, 0));
    // Complex reflectors leave phases on the two diagonals; they move into the singular vectors.
    left.phases.push(mul(phaseOf(column.get(0, 0)), right.phases[k]));
    if (k === rest) break;
    reflectRows(left.taus[k], column, a.block(k, k + 1, rows - k, rest - k));

    const v = right.stored.block(k, k, rest - k, 1);
    copyOp("H", a.block(k, k + 1, 1, rest - k), v);
    right.taus[k] = makeReflector(v);
    above[k] = abs(v.get(0, 0));
    right.phases.push(mul(left.phases[k], phaseOf(v.get(0, 0))));
    v.set(0, 0, 1);
    const [trailing, w] = [a.block(k + 1, k + 1, rows - k - 1, rest - k), image.block(0, 0, rows - k - 1, 1)];
    gemm(trailing, v, w);
    gemm(w, v, trailing, { alpha: -right.taus[k], beta: 1, opB: "H" });
  }
  return { diagonal, above, left, right, factor };
}

/** Descending. */
export function singularValues(a: Matrix): Float64Array {
  return withScope((scope) => {
    const upright = a.rows < a.cols ? denseCopy(scope, a, "H") : a;
    const square = upright.rows > TALL * upright.cols ? new QR(scope, upright).r(scope) : upright;
    const { diagonal, above, factor } = bidiagonalize(scope, square);
    diagonalize({ diagonal, above, u: null, v: null });
    return diagonal.map((value) => Math.abs(value) / factor).sort((x, y) => y - x);
  });
}

function decomposeInto(scope: Scope, a: Matrix, { u, values, v }: SVD): void {
  const n = a.cols;
  if (a.rows > TALL * n) {
    const qr = new QR(scope, a);
    decomposeInto(scope, qr.r(scope), { u: u.block(0, 0, n, n), values, v });
    return qr.applyQ(u, "N");
  }
  const { diagonal, above, left, right, factor } = bidiagonalize(scope, a);
  const real = { diagonal, above, u: identity(scope, n), v: identity(scope, n) };
  diagonalize(real);
  const order = [...diagonal.keys()].sort((p, q) => Math.abs(diagonal[q]) - Math.abs(diagonal[p]));
  order.forEach((from, to) => {
    values[to] = Math.abs(diagonal[from]) / factor;
    axpby(diagonal[from] < 0 ? -1 : 1, real.u.columns(from), 0, u.block(0, to, n, 1));
    axpby(1, real.v.columns(from), 0, v.columns(to));
  });
  for (let k = 0; k < n; k++) {
    scale(left.phases[k], u.block(k, 0, 1, n));
    scale(right.phases[k], v.block(k, 0, 1, n));
  }
  applyReflectors(left.stored, left.taus, u, "N");
  applyReflectors(right.stored, right.taus, v.block(1, 0, n - 1, n), "N");
}

export function svd(scope: Scope, a: Matrix): SVD {
  const count = Math.min(a.rows, a.cols);
  const [u, v] = [a.rows, a.cols].map((rows) => scope.matrix(rows, count, a.isComplex));
  const values = new Float64Array(count);
  if (count === 0) return { u, values, v };
  withScope((work) => {
    if (a.rows >= a.cols) decomposeInto(work, a, { u, values, v });
    else decomposeInto(work, denseCopy(work, a, "H"), { u: v, values, v: u });
  });
  return { u, values, v };
}
