/** A pencil on its way to generalized Schur form, and the elementary moves that every stage is made of. */
import { denseCopy } from "../convert";
import { identity } from "../elementwise";
import { gemm } from "../gemm";
import type { Matrix } from "../matrix";
import { withScope, type Scope } from "../runtime/scope";
import { copy } from "../vector";
import { Rotation } from "./rotation";

/** The rows and columns from `first` to `last`, both included. */
export interface Block {
  first: number;
  last: number;
}

/** The sizes of typical large entries of a and b, against which small ones are judged. */
export interface Sizes {
  a: number;
  b: number;
}

export function sizeAt({ re, im, ld }: Matrix, i: number, j: number): number {
  return Math.abs(re[i + j * ld]) + (im ? Math.abs(im[i + j * ld]) : 0);
}

export function clearAt({ re, im, ld }: Matrix, i: number, j: number): void {
  re[i + j * ld] = 0;
  if (im) im[i + j * ld] = 0;
}

/** Every move keeps q·a·zᴴ and q·b·zᴴ as they are. Between moves, b is upper triangular. */
export class Pencil {
  readonly rotation = new Rotation();

  constructor(
    readonly a: Matrix,
    readonly b: Matrix,
    readonly q: Matrix,
    readonly z: Matrix,
    readonly sizes: Sizes,
  ) {}

  /** Applies `rotation` to rows k and k + 1, which are zero in a before column `firstColumn`. */
  rotateRows(k: number, firstColumn: number): void {
    this.rotation.applyToRows(this.a, k, firstColumn);
    this.rotation.applyToRows(this.b, k, k);
    this.rotation.applyToColumns(this.q, k, this.q.rows, -1);
  }

  /** Applies `rotation` to columns k and k + 1, which are zero in a below row `lastRow`. */
  rotateColumns(k: number, lastRow: number): void {
    this.rotation.applyToColumns(this.a, k, lastRow + 1);
    this.rotation.applyToColumns(this.b, k, k + 2);
    this.rotation.applyToColumns(this.z, k, this.z.rows);
  }

  /** Rotates rows k and k + 1, and then the same columns so that b is triangular again. */
  rotateAndRestore(k: number, firstColumn: number, lastRow: number): void {
    this.rotateRows(k, firstColumn);
    this.rotation.aimRight(this.b, k + 1, k);
    this.rotateColumns(k, lastRow);
    clearAt(this.b, k + 1, k);
  }

  /** Clears a(i, j), where i > j + 1, against the entry above it. */
  eliminate(i: number, j: number, lastRow: number): void {
    this.rotation.aimUp(this.a, i, j);
    this.rotateAndRestore(i - 1, j, lastRow);
    clearAt(this.a, i, j);
  }

  /** A copy of a diagonal block, small enough for the cache, that gathers its own moves in q and z. */
  window(scope: Scope, { first, last }: Block): Pencil {
    const order = last - first + 1;
    const [a, b] = [this.a, this.b].map((m) => denseCopy(scope, m.block(first, first, order, order)));
    return new Pencil(a, b, identity(scope, order, a.isComplex), identity(scope, order, a.isComplex), this.sizes);
  }

  /** Puts a window back, and applies its moves to all that lies outside it as matrix products. */
  absorb(window: Pencil, first: number): void {
    const order = window.a.rows;
    const end = first + order;
    copy(window.a, this.a.block(first, first, order, order));
    copy(window.b, this.b.block(first, first, order, order));
    withScope((scope) => {
      const wide = scope.matrix(order, this.a.cols - end, this.a.isComplex);
      const tall = scope.matrix(this.q.rows, order, this.a.isComplex);
      const multiplyColumns = (target: Matrix, factor: Matrix) => {
        const product = tall.block(0, 0, target.rows, order);
        gemm(target, factor, product);
        copy(product, target);
      };
      for (const m of [this.a, this.b]) {
        const rows = m.block(first, end, order, wide.cols);
        gemm(window.q, rows, wide, { opA: "H" });
        copy(wide, rows);
        multiplyColumns(m.block(0, first, first, order), window.z);
      }
      multiplyColumns(this.q.columns(first, order), window.q);
      multiplyColumns(this.z.columns(first, order), window.z);
    });
  }
}
