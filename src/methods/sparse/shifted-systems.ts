/**
 * Solves A·Y·S + E·Y·T = G for upper triangular S and T. Column j is a system with the sparse matrix
 * S(j, j)·A + T(j, j)·E, once the columns before it have been taken off its right-hand side.
 */
import { abs, complex, conj, div, sub, type Complex } from "../../linalg/complex";
import { productOf } from "../../linalg/low-rank/factored";
import { conjugates, opOf, transposes, type Matrix, type Op } from "../../linalg/matrix";
import { multiply } from "../../linalg/multiply";
import { gemm } from "../../linalg/gemm";
import { bytesAvailable } from "../../linalg/runtime/heap";
import { reportStage } from "../../linalg/runtime/interrupt";
import { withScope, type Scope } from "../../linalg/runtime/scope";
import { freeThreads } from "../../linalg/runtime/threads";
import type { SparseFactorization } from "../../linalg/sparse/factorization";
import type { SparseMatrix } from "../../linalg/sparse/matrix";
import { SparsePencil } from "../../linalg/sparse/pencil";
import { EPSILON, maxAbs, scale } from "../../linalg/vector";

/** A and E, where null is the identity. With the op "T", the equation has their transposes. */
interface SparsePair {
  a: SparseMatrix;
  e: SparseMatrix | null;
  op: "N" | "T";
}

/** The matrix A + beta·E, or E alone. */
interface Shift {
  alpha: 0 | 1;
  beta: Complex;
}

/** A column's matrix is `factor` times that of shift number `shift`, or times its conjugate. */
interface Column {
  shift: number;
  factor: Complex;
  conjugated: boolean;
}

const areClose = (x: Complex, y: Complex) => abs(sub(x, y)) <= 8 * EPSILON * abs(x);

export class ShiftedSystems {
  /** Whether all factorizations fit in memory together. Otherwise each solve computes them again, a few at a time. */
  readonly keepsFactors: boolean;
  private readonly pencil: SparsePencil;
  private readonly shifts: Shift[] = [];
  private readonly columns: Column[];
  private readonly factorScope: Scope;
  private readonly factored = new Map<number, SparseFactorization | null>();
  private readonly batchSize: number;

  constructor(
    scope: Scope,
    private readonly sparse: SparsePair,
    private readonly s: Matrix,
    private readonly t: Matrix,
    /** The error for a column whose matrix is singular. */
    private readonly singular: (column: number) => Error,
  ) {
    const isReal = !sparse.a.isComplex && !sparse.e?.isComplex;
    this.columns = Array.from({ length: s.rows }, (_, j) => this.describe(j, isReal));
    reportStage("Ordering the sparse matrix");
    this.pencil = new SparsePencil(scope, sparse.a, sparse.e);
    this.factorScope = scope.child();
    const bytes = this.shifts.map(({ beta }) => this.pencil.factorBytes(!isReal || beta.im !== 0));
    const budget = bytesAvailable() / 2;
    this.keepsFactors = bytes.reduce((sum, each) => sum + each) <= budget;
    const fitting = Math.max(1, Math.floor(budget / Math.max(...bytes)));
    this.batchSize = this.keepsFactors ? bytes.length : Math.min(freeThreads(), fitting);
  }

  /** g ← Y; or, with the adjoint, the solution of Aᴴ·Y·Sᴴ + Eᴴ·Y·Tᴴ = G. */
  solve(g: Matrix, adjoint = false): void {
    this.solveRange(g, 0, g.cols, adjoint);
  }

  /** Equal eigenvalues share a factorization, and so do the conjugate ones of a real pencil. */
  private describe(j: number, isReal: boolean): Column {
    const [s, t] = [this.s.get(j, j), this.t.get(j, j)];
    if (abs(s) === 0 && abs(t) === 0) throw this.singular(j);
    const ratio = div(t, s);
    const isFinite = abs(ratio) < Infinity;
    const conjugated = isReal && isFinite && ratio.im < 0;
    const own: Shift = isFinite ? { alpha: 1, beta: conjugated ? conj(ratio) : ratio } : { alpha: 0, beta: complex(1) };
    const known = this.shifts.findIndex(({ alpha, beta }) => alpha === own.alpha && areClose(beta, own.beta));
    return { shift: known < 0 ? this.shifts.push(own) - 1 : known, factor: isFinite ? s : t, conjugated };
  }

  /** Halving puts the coupling between columns into matrix products. */
  private solveRange(g: Matrix, first: number, count: number, adjoint: boolean): void {
    if (this.isOneSystem(first, count)) return this.solveColumns(g.columns(first, count), first, adjoint);
    const half = count >> 1;
    const ranges = [[first, half] as const, [first + half, count - half] as const];
    const [early, late] = adjoint ? ranges.reverse() : ranges;
    this.solveRange(g, ...early, adjoint);
    const [solved, waiting] = [g.columns(...early), g.columns(...late)];
    const opB = adjoint ? "H" : "N";
    for (const [matrix, triangle] of [[this.sparse.a, this.s] as const, [this.sparse.e, this.t] as const]) {
      const coupling = triangle.block(first, first + half, half, count - half);
      if (maxAbs(coupling) === 0) continue;
      const subtract = { alpha: -1, beta: 1 };
      if (!matrix) gemm(solved, coupling, waiting, { ...subtract, opB });
      else
        withScope((scope) =>
          multiply(matrix, productOf(scope, solved, coupling, { opB }), waiting, {
            ...subtract,
            opA: this.opFor(adjoint),
          }),
        );
    }
    this.solveRange(g, ...late, adjoint);
  }

  /** Whether these columns have the same matrix and do not depend on each other. */
  private isOneSystem(first: number, count: number): boolean {
    for (let j = first + 1; j < first + count; j++) {
      for (const triangle of [this.s, this.t]) {
        if (abs(sub(triangle.get(j, j), triangle.get(first, first))) !== 0) return false;
        if (maxAbs(triangle.block(first, j, j - first, 1)) !== 0) return false;
      }
    }
    return true;
  }

  private opFor(adjoint: boolean): Op {
    return opOf(transposes(this.sparse.op) !== adjoint, adjoint);
  }

  private solveColumns(g: Matrix, first: number, adjoint: boolean): void {
    const { shift, factor, conjugated } = this.columns[first];
    if (!this.factored.has(shift)) this.factorAhead(first, adjoint);
    const factorization = this.factored.get(shift);
    if (!factorization) throw this.singular(first);
    const op = this.opFor(adjoint);
    factorization.solve(g, opOf(transposes(op), conjugates(op) !== conjugated));
    scale(div(1, adjoint ? conj(factor) : factor), g);
  }

  /** Factors the shifts that are needed next, on separate threads. */
  private factorAhead(column: number, backwards: boolean): void {
    const ahead = backwards ? this.columns.slice(0, column + 1).reverse() : this.columns.slice(column);
    const batch = [...new Set(ahead.map(({ shift }) => shift))].slice(0, this.batchSize);
    this.factored.clear();
    this.factorScope.dispose();
    reportStage("Sparse factorizations", 1 - ahead.length / this.columns.length);
    const results = this.pencil.factorAll(
      this.factorScope,
      batch.map((shift) => this.shifts[shift]),
    );
    batch.forEach((shift, k) => this.factored.set(shift, results[k]));
  }
}
