/** What factoring a sum of matrices will cost, told before anything is allocated for it. */
import { planFronts } from "./analysis";
import { treeSizes, type TreeSizes } from "./assembly-tree";
import { graphOf, type Pattern } from "./graph";
import { countNonZeros, forEachNonZero, type AnyMatrix } from "./matrix";

function patternOf(order: number, matrices: AnyMatrix[]): Pattern {
  const count = matrices.reduce((sum, matrix) => sum + countNonZeros(matrix), 0);
  const pattern = { order, rows: new Int32Array(count), cols: new Int32Array(count) };
  let next = 0;
  for (const matrix of matrices) {
    forEachNonZero(matrix, (i, j) => {
      pattern.rows[next] = i;
      pattern.cols[next++] = j;
    });
  }
  return pattern;
}

/** The sizes of an elimination in the given order that fills the whole envelope. A good ordering seldom does worse. */
function envelopeSizes(order: number, matrices: AnyMatrix[]): TreeSizes {
  const reach = new Int32Array(order);
  for (const matrix of matrices) {
    forEachNonZero(matrix, (i, j) => {
      const line = Math.max(i, j);
      reach[line] = Math.max(reach[line], Math.abs(i - j));
    });
  }
  const sizes = { panelEntries: 0, labels: 8 * order, largestFront: 0, stackEntries: 0, work: 0 };
  for (let i = 0; i < order; i++) {
    sizes.panelEntries += reach[i] + 4;
    sizes.work += (reach[i] + 4) ** 2;
    sizes.largestFront = Math.max(sizes.largestFront, reach[i] + 1);
  }
  return { ...sizes, stackEntries: sizes.largestFront ** 2 };
}

/** Ordering takes as long as a few factorizations, so it is done only when the envelope's sizes will not do. */
export class FactorizationCost {
  private readonly envelope: TreeSizes;
  private ordered: TreeSizes | undefined;

  constructor(
    private readonly order: number,
    private readonly matrices: AnyMatrix[],
  ) {
    this.envelope = envelopeSizes(order, matrices);
  }

  /** `measure` of the sizes; an overestimate at times, but only below `enough`. */
  estimate(measure: (sizes: TreeSizes) => number, enough: number): number {
    if (!this.ordered && measure(this.envelope) <= enough) return measure(this.envelope);
    this.ordered ??= treeSizes(planFronts(graphOf(patternOf(this.order, this.matrices))));
    return measure(this.ordered);
  }
}
