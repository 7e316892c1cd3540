/**
 * The multifrontal factorization of Duff and Reid (1983, 1984). Each front sums its own entries and its children's
 * Schur complements, and eliminates what it can; a line without a stable pivot is delayed to the parent.
 */
import type { Matrix } from "../matrix";
import { checkpoint } from "../runtime/interrupt";
import { doublesAt } from "../runtime/memory";
import { withScope, type Scope } from "../runtime/scope";
import { vectorKernels } from "../vector-kernels";
import type { Analysis } from "./analysis";
import { blockEntries, type TreeSizes } from "./assembly-tree";
import { eliminate, eliminateSymmetric, FAILED, type Front } from "./front";
import { frontalKernels as kernels } from "./frontal-kernels";

/** One triangular factor, with the permutation and the scaling of its side of the matrix. */
interface Triangle {
  /** Four integers for each front: see kernels/frontal/substitute.ts. */
  table: Int32Array;
  sequence: Int32Array;
  scales: Float64Array;
}

/** The scaled and permuted matrix is lower·D·upperᵀ. For a symmetric one, the two are the same. Plain data. */
export interface Factors {
  isComplex: boolean;
  largestFront: number;
  lower: Triangle;
  upper: Triangle;
}

const RECORD_LENGTH = 4;
const MOST_EQUILIBRATION_SWEEPS = 12;

/** The bytes of the panels and labels of one triangle, with room to align each front's. */
const triangleBytes = ({ panelEntries, labels }: TreeSizes, fronts: number, isComplex: boolean) =>
  (isComplex ? 16 : 8) * panelEntries + 4 * (labels + fronts);

/** What the factors keep, and what is needed besides while they are computed, if no pivot is delayed. */
export function factorizationBytes(sizes: TreeSizes, order: number, isComplex: boolean, symmetric: boolean) {
  return {
    kept: (symmetric ? 1 : 2) * (triangleBytes(sizes, order, isComplex) + 32 * order),
    scratch: (isComplex ? 16 : 8) * (sizes.largestFront ** 2 + sizes.stackEntries) + 16 * order,
  };
}

/** Hands out pieces of a few large blocks. The first is of the planned size; delayed pivots may call for more. */
class Arena {
  private next = 0;
  private end = 0;

  constructor(
    private readonly scope: Scope,
    private readonly planned: number,
  ) {}

  take(bytes: number): number {
    const aligned = 8 * Math.ceil(bytes / 8);
    if (this.next + aligned > this.end) {
      const block = this.scope.doubles(Math.ceil(Math.max(aligned, this.planned / (this.end === 0 ? 1 : 8)) / 8));
      this.next = block.byteOffset;
      this.end = block.byteOffset + block.byteLength;
    }
    return (this.next += aligned) - aligned;
  }
}

/** A block that keeps its contents as it grows. */
class Buffer {
  private block: Float64Array;

  constructor(
    private readonly scope: Scope,
    planned: number,
  ) {
    this.block = scope.doubles(planned);
  }

  /** Its address, with room for `length` doubles. */
  reserve(length: number): number {
    if (length > this.block.length) {
      const larger = this.scope.doubles(Math.ceil(1.25 * length));
      larger.set(this.block);
      this.scope.free(this.block);
      this.block = larger;
    }
    return this.block.byteOffset;
  }
}

/** A Schur complement on the stack, waiting for its parent. Its first `delayed` lines found no pivot. */
interface Contribution {
  offset: number;
  order: number;
  delayed: number;
  /** Addresses: of its lines' labels, and of the places in the parent of those that are not delayed. */
  rows: number;
  cols: number;
  places: number;
}

class Elimination {
  readonly lowerTable: Int32Array;
  readonly upperTable: Int32Array;
  largestFront = 0;
  private readonly planes: number;
  private readonly arena: Arena;
  private readonly workspace: Buffer;
  private readonly stack: Buffer;
  private stackTop = 0;
  private readonly waiting: Contribution[] = [];

  constructor(
    scope: Scope,
    scratch: Scope,
    private readonly analysis: Analysis,
    private readonly values: Matrix,
    private readonly symmetric: boolean,
  ) {
    const { sizes, childCount } = analysis;
    this.planes = values.isComplex ? 2 : 1;
    this.lowerTable = scope.integers(RECORD_LENGTH * childCount.length);
    this.upperTable = symmetric ? this.lowerTable : scope.integers(RECORD_LENGTH * childCount.length);
    this.arena = new Arena(scope, (symmetric ? 1 : 2) * triangleBytes(sizes, childCount.length, values.isComplex));
    this.workspace = new Buffer(scratch, this.planes * sizes.largestFront ** 2);
    this.stack = new Buffer(scratch, this.planes * sizes.stackEntries);
  }

  run(): boolean {
    for (let s = 0; s < this.analysis.childCount.length; s++) {
      const front = this.assemble(s);
      if (s % 256 === 0 || front.order > 200) checkpoint();
      const pivots = this.symmetric ? eliminateSymmetric(front) : eliminate(front);
      const isRoot = front.summed === front.order;
      if (pivots === FAILED || (isRoot && pivots < front.order)) return false;
      this.keepPanels(s, front, pivots);
      if (!isRoot) this.pushContribution(s, front, pivots);
    }
    return true;
  }

  /** The lines that the children delayed come first, then those of the analysis. */
  private assemble(s: number): Front {
    const { firstPivot, childCount, firstLabel, labels, firstPlacement, placements } = this.analysis;
    const { waiting, values } = this;
    let delayed = 0;
    for (let c = waiting.length - childCount[s]; c < waiting.length; c++) delayed += waiting[c].delayed;
    const planned = firstLabel[s + 1] - firstLabel[s];
    const front = this.emptyFront(delayed + planned, delayed + firstPivot[s + 1] - firstPivot[s]);
    const { address, plane, order, rows, cols } = front;

    const ownLabels = labels.byteOffset + 4 * firstLabel[s];
    kernels.copyBytes(4 * planned, ownLabels, rows + 4 * delayed);
    if (cols !== rows) kernels.copyBytes(4 * planned, ownLabels, cols + 4 * delayed);
    const count = firstPlacement[s + 1] - firstPlacement[s];
    const ownPlacements = placements.byteOffset + 12 * firstPlacement[s];
    const corner = address + 8 * delayed * (order + 1);
    kernels.addEntries(count, ownPlacements, values.address, corner, order);
    if (plane) kernels.addEntries(count, ownPlacements, values.imagAddress, corner + plane, order);

    for (let c = 0, delayedAt = 0; c < childCount[s]; c++) delayedAt += this.popContribution(front, delayedAt, delayed);
    return front;
  }

  private emptyFront(order: number, summed: number): Front {
    const address = this.workspace.reserve(this.planes * order * order);
    vectorKernels.clear(address, 8 * this.planes * order * order);
    const rows = this.arena.take(4 * order);
    const cols = this.symmetric ? rows : this.arena.take(4 * order);
    this.largestFront = Math.max(this.largestFront, order);
    return { address, plane: this.planes === 2 ? 8 * order * order : 0, order, summed, rows, cols };
  }

  /** Adds the newest contribution to the front, and returns how many lines it had delayed. */
  private popContribution(front: Front, delayedAt: number, allDelayed: number): number {
    const { offset, order, delayed, rows, cols, places } = this.waiting.pop() as Contribution;
    for (let p = 0; p < this.planes; p++) {
      const block = this.stack.reserve(0) + 8 * (offset + p * blockEntries(order, this.symmetric));
      const target = front.address + p * front.plane;
      kernels.addContribution(
        order,
        block,
        delayed,
        delayedAt,
        places,
        allDelayed,
        target,
        front.order,
        this.symmetric,
      );
    }
    if (delayed > 0) {
      kernels.copyBytes(4 * delayed, rows, front.rows + 4 * delayedAt);
      kernels.copyBytes(4 * delayed, cols, front.cols + 4 * delayedAt);
    }
    this.stackTop = offset;
    return delayed;
  }

  private pushContribution(s: number, front: Front, pivots: number): void {
    const order = front.order - pivots;
    const entries = blockEntries(order, this.symmetric);
    const offset = this.stackTop;
    const block = this.stack.reserve((this.stackTop += this.planes * entries)) + 8 * offset;
    for (let p = 0; p < this.planes; p++) {
      const source = front.address + p * front.plane;
      kernels.keepContribution(source, front.order, pivots, block + 8 * p * entries, this.symmetric);
    }
    const { placeInParent, firstLabel } = this.analysis;
    this.waiting.push({
      offset,
      order,
      delayed: front.summed - pivots,
      rows: front.rows + 4 * pivots,
      cols: front.cols + 4 * pivots,
      places: placeInParent.byteOffset + 4 * (firstLabel[s + 1] - (front.order - front.summed)),
    });
  }

  private keepPanels(s: number, { address, plane, order, rows, cols }: Front, pivots: number): void {
    kernels.keepLower(address, plane, order, pivots, this.newPanel(this.lowerTable, s, order, pivots, rows));
    if (this.symmetric) return;
    kernels.keepUpper(address, plane, order, pivots, this.newPanel(this.upperTable, s, order, pivots, cols));
  }

  private newPanel(table: Int32Array, s: number, order: number, pivots: number, labels: number): number {
    const panel = this.arena.take(8 * this.planes * order * pivots);
    table[RECORD_LENGTH * s] = order;
    table[RECORD_LENGTH * s + 1] = pivots;
    table[RECORD_LENGTH * s + 2] = labels;
    table[RECORD_LENGTH * s + 3] = panel;
    return panel;
  }
}

/** Scales the values so that each line's largest is near 1. Returns the rows' scales followed by the columns'. */
function equilibrate(
  scope: Scope,
  { order, rows, cols }: Analysis,
  values: Matrix,
  isSymmetric: boolean,
): Float64Array {
  const scales = scope.doubles(2 * order).fill(1);
  const largest = scope.doubles(2 * order);
  const entries = [order, values.rows, rows.byteOffset, cols.byteOffset] as const;
  const plane = values.isComplex ? values.imagAddress - values.address : 0;
  const sweep = (rowsOnly: boolean) =>
    kernels.equilibrationSweep(...entries, values.address, plane, scales.byteOffset, largest.byteOffset, rowsOnly);
  // Pivots are chosen by comparing rows, so their units go first. That would spoil a symmetry.
  if (!isSymmetric) sweep(true);
  for (let count = 0; count < MOST_EQUILIBRATION_SWEEPS; count++) if (!sweep(false)) break;
  scope.free(largest);
  kernels.scaleEntries(...entries, values.address, scales.byteOffset);
  if (plane) kernels.scaleEntries(...entries, values.imagAddress, scales.byteOffset);
  return scales;
}

/**
 * Factors the matrix that has `values`, which are destroyed, at the analysed places; null if it is singular.
 * A symmetric matrix takes half the work and memory, unless it turns out to need pivoting.
 */
export function factorize(scope: Scope, analysis: Analysis, values: Matrix, isSymmetric: boolean): Factors | null {
  const { order } = analysis;
  const scales = equilibrate(scope, analysis, values, isSymmetric);
  const attempt = (symmetric: boolean) =>
    withScope((scratch): Factors | null => {
      const kept = scratch.child();
      const elimination = new Elimination(kept, scratch, analysis, values, symmetric);
      if (!elimination.run()) return null;
      const places = scratch.integers(order);
      const triangle = (table: Int32Array, firstScale: number): Triangle => {
        const sequence = kept.integers(order);
        kernels.renumber(table.length / RECORD_LENGTH, table.byteOffset, sequence.byteOffset, places.byteOffset);
        return { table, sequence, scales: scales.subarray(firstScale, firstScale + order) };
      };
      const lower = triangle(elimination.lowerTable, 0);
      const upper = symmetric ? lower : triangle(elimination.upperTable, order);
      scope.adopt(kept.surrender());
      return { isComplex: values.isComplex, largestFront: elimination.largestFront, lower, upper };
    });
  return (isSymmetric ? attempt(true) : null) ?? attempt(false);
}

export const frontCount = ({ table }: Triangle): number => table.length / RECORD_LENGTH;

/** The sum of log |pivot|. The panels hold the reciprocals. */
export function logPivots({ table }: Triangle, isComplex: boolean): number {
  let sum = 0;
  for (let record = 0; record < table.length; record += RECORD_LENGTH) {
    const [order, pivots] = [table[record], table[record + 1]];
    const panel = doublesAt(table[record + 3] >>> 0, (isComplex ? 2 : 1) * order * pivots);
    for (let p = 0; p < order * pivots; p += order + 1) {
      sum -= Math.log(Math.hypot(panel[p], isComplex ? panel[p + order * pivots] : 0));
    }
  }
  return sum;
}
