/** The partial factorization of one dense front. */
import { gemm } from "../gemm";
import { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { frontalKernels as kernels } from "./frontal-kernels";

export interface Front {
  address: number;
  /** Bytes from the real plane to the imaginary one; 0 in a real front. */
  plane: number;
  order: number;
  /** The leading rows and columns, which no later front adds to. Only they can hold pivots. */
  summed: number;
  /** Addresses of the lines' labels, which move with them. */
  rows: number;
  cols: number;
}

export const FAILED = -1;

const PANEL_WIDTH = 32;
/** Multiplications from which packing the operands for gemm pays. */
const LEAST_GEMM_WORK = 6000;
/** A symmetric update goes in strips, each from its diagonal block down. */
const STRIP_WIDTH = 64;

/** Applies the pivots from `first` up to `last` to the columns from `start` on. */
function update(front: Front, first: number, last: number, start: number, lowerOnly: boolean): void {
  const { address, plane, order } = front;
  const pivots = last - first;
  if (pivots < 4 || (order - last) * (order - start) * pivots < LEAST_GEMM_WORK) {
    return kernels.updateColumns(address, plane, order, first, last, start, order, lowerOnly);
  }
  if (order > 1000) checkpoint();
  const whole = new Matrix(order, order, order, address, plane && address + plane);
  const width = lowerOnly ? STRIP_WIDTH : order;
  for (let j = start; j < order; j += width) {
    const top = lowerOnly ? j : last;
    const cols = Math.min(width, order - j);
    const multipliers = whole.block(top, first, order - top, pivots);
    gemm(multipliers, whole.block(first, j, pivots, cols), whole.block(top, j, order - top, cols), {
      alpha: -1,
      beta: 1,
    });
  }
}

/** Eliminates the summed lines that have a stable pivot, and returns their count; FAILED if the matrix is singular. */
export function eliminate(front: Front): number {
  const { address, plane, order, summed, rows, cols } = front;
  let pivots = 0;
  // A column without a pivot stays in the next panel, where the updates may have given it one.
  for (let end = 0, progress = true; pivots < summed && (end < summed || progress);) {
    end = Math.min(end + PANEL_WIDTH, summed);
    const first = pivots;
    pivots = kernels.eliminatePanel(address, plane, order, summed, first, end, rows, cols);
    if (pivots === FAILED) return FAILED;
    progress = pivots > first;
    if (!progress || end === order) continue;
    kernels.finishPivotRows(address, plane, order, first, pivots, end);
    update(front, first, pivots, end, false);
  }
  return pivots;
}

/** Eliminates all summed lines of a symmetric front, and returns their count; FAILED if that needs pivoting. */
export function eliminateSymmetric(front: Front): number {
  const { address, plane, order, summed } = front;
  for (let first = 0; first < summed; first += PANEL_WIDTH) {
    const end = Math.min(first + PANEL_WIDTH, summed);
    if (!kernels.eliminateSymmetricPanel(address, plane, order, first, end)) return FAILED;
    update(front, first, end, end, true);
  }
  return summed;
}
