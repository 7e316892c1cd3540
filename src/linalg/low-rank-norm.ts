import { QR } from "./dense/qr";
import { gemm } from "./gemm";
import type { Matrix } from "./matrix";
import { withScope } from "./runtime/scope";
import { norm } from "./vector";

/** ‖left·rightᴴ‖ in the Frobenius norm, from the triangles of their QR decompositions: nothing is squared or formed. */
export function lowRankNorm(left: Matrix, right: Matrix): number {
  return withScope((scope) => {
    const [r, s] = [left, right].map((factor) => withScope((work) => new QR(work, factor).r(scope)));
    const core = scope.matrix(r.rows, s.rows, r.isComplex || s.isComplex);
    gemm(r, s, core, { opB: "H" });
    return norm(core);
  });
}
