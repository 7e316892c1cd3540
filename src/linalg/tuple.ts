import { Matrix, type Shape } from "./matrix";
import type { Scope } from "./runtime/scope";

/**
 * Several matrices stored one after another, such as all unknowns of a system. As a Matrix it is their entries in one
 * column, so vector operations treat the whole tuple in one call.
 */
export class Tuple extends Matrix {
  readonly blocks: Matrix[];

  /** A view of `column`, which has as many entries as the shapes together. */
  constructor(column: Matrix, shapes: readonly Shape[]) {
    super(column.rows, 1, column.rows, column.address, column.imagAddress);
    let offset = 0;
    this.blocks = shapes.map(({ rows, cols }) => {
      const block = new Matrix(rows, cols, rows, this.address + offset, this.isComplex ? this.imagAddress + offset : 0);
      offset += 8 * rows * cols;
      return block;
    });
  }
}

export const entryCount = (shapes: readonly Shape[]): number =>
  shapes.reduce((sum, { rows, cols }) => sum + rows * cols, 0);

export function zeroTuple(scope: Scope, shapes: readonly Shape[], isComplex: boolean): Tuple {
  return new Tuple(scope.matrix(entryCount(shapes), 1, isComplex), shapes);
}

export function zerosLike(scope: Scope, model: Tuple): Tuple {
  return zeroTuple(scope, model.blocks, model.isComplex);
}
