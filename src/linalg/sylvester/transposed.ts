/**
 * R·W + op(S·W) = E for complex upper triangular R and S, after De Terán and Dopico (2011). Halving W leaves two
 * smaller equations of this kind, and between them a coupled pair for W₁₂ and op(W₂₁).
 */
import { abs, add, complex, conj, div, mul, sub, type Complex } from "../complex";
import { denseCopy } from "../convert";
import { copyOp } from "../elementwise";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { withScope, type Scope } from "../runtime/scope";
import { TriangularPencil } from "./triangular-pencil";
import { adjointSystem, solveTriangularSystem, type TriangularSystem } from "./triangular-system";

type Star = "T" | "H";

/** Solves α·w + β·op(w) = e. */
function solveScalar(alpha: Complex, beta: Complex, op: Star, e: Complex): Complex {
  if (op === "T") return div(e, add(alpha, beta));
  return div(sub(mul(conj(alpha), e), mul(beta, conj(e))), (abs(alpha) - abs(beta)) * (abs(alpha) + abs(beta)));
}

function quarters(m: Matrix): Matrix[] {
  const [half, rest] = [m.rows >> 1, m.rows - (m.rows >> 1)];
  // prettier-ignore
  return [
    m.block(0, 0, half, half), m.block(0, half, half, rest),
    m.block(half, 0, rest, half), m.block(half, half, rest, rest),
  ];
}

/** R₁₁·U + V·op(S₂₂) and S₁₁·U + V·op(R₂₂) */
function couplingSystem(scope: Scope, leading: Matrix[], trailing: Matrix[], op: Star): TriangularSystem {
  const weight = complex(1);
  const terms = [0, 1].flatMap((equation) => [
    { equation, unknown: 0, weight, left: equation, right: null },
    { equation, unknown: 1, weight, left: null, right: 1 - equation },
  ]);
  const [left, right] = [leading, trailing].map((factors) => new TriangularPencil(scope, factors[0].rows, factors));
  return { left, leftOp: "N", right, rightOp: op, terms };
}

const SUBTRACT = { alpha: -1, beta: 1 };

/** Overwrites e by W. */
export function solveTransposed(r: Matrix, s: Matrix, op: Star, e: Matrix): void {
  if (e.rows === 1) {
    return e.set(0, 0, solveScalar(r.get(0, 0), op === "H" ? conj(s.get(0, 0)) : s.get(0, 0), op, e.get(0, 0)));
  }
  const [[r11, r12, , r22], [s11, s12, , s22], [e11, e12, e21, e22]] = [r, s, e].map(quarters);
  solveTransposed(r22, s22, op, e22);
  withScope((scope) => {
    const v = denseCopy(scope, e21, op);
    gemm(r12, e22, e12, SUBTRACT);
    gemm(s12, e22, v, SUBTRACT);
    solveTriangularSystem(couplingSystem(scope, [r11, s11], [r22, s22], op), [e12, v], null);
    copyOp(op, v, e21);
    gemm(r12, e21, e11, SUBTRACT);
    gemm(v, s12, e11, { ...SUBTRACT, opB: op });
  });
  solveTransposed(r11, s11, op, e11);
}

/** Overwrites e by the G for which Rᴴ·G + Sᴴ·op(G) = e: the same steps, each by its adjoint, in reverse. */
export function solveTransposedAdjoint(r: Matrix, s: Matrix, op: Star, e: Matrix): void {
  if (e.rows === 1) return e.set(0, 0, solveScalar(conj(r.get(0, 0)), conj(s.get(0, 0)), op, e.get(0, 0)));
  const [[r11, r12, , r22], [s11, s12, , s22], [e11, e12, e21, e22]] = [r, s, e].map(quarters);
  solveTransposedAdjoint(r11, s11, op, e11);
  withScope((scope) => {
    gemm(r12, e11, e21, { ...SUBTRACT, opA: "H" });
    gemm(s12, e11, e21, { ...SUBTRACT, opA: "H", opB: op });
    const v = denseCopy(scope, e21, op);
    solveTriangularSystem(adjointSystem(couplingSystem(scope, [r11, s11], [r22, s22], op)), [e12, v], null);
    copyOp(op, v, e21);
    gemm(r12, e12, e22, { ...SUBTRACT, opA: "H" });
    gemm(s12, v, e22, { ...SUBTRACT, opA: "H" });
  });
  solveTransposedAdjoint(r22, s22, op, e22);
}
