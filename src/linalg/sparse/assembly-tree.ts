/** From an order of elimination to the tree of dense fronts in which the factorization works (Liu, 1992). */
import { accumulate, inversePermutation, NONE, type Graph } from "./graph";

/** Fronts are numbered in postorder: children before their parent, and every subtree without gaps. */
export interface AssemblyTree {
  /** The vertices in order of elimination. Front s eliminates those from `firstPivot[s]` up to `firstPivot[s + 1]`. */
  sequence: Int32Array;
  firstPivot: Int32Array;
  /** How many later vertices each front updates. */
  border: Int32Array;
  parent: Int32Array;
}

/** The parent of each step of the elimination: the first later step that it updates (Liu, 1986). */
function eliminationTree({ order, start, neighbours }: Graph, sequence: Int32Array): Int32Array {
  const step = inversePermutation(sequence);
  const parent = new Int32Array(order).fill(NONE);
  const shortcut = new Int32Array(order).fill(NONE);
  for (let k = 0; k < order; k++) {
    for (let p = start[sequence[k]]; p < start[sequence[k] + 1]; p++) {
      for (let j = step[neighbours[p]]; j !== NONE && j < k;) {
        const above = shortcut[j];
        shortcut[j] = k;
        if (above === NONE) parent[j] = k;
        j = above;
      }
    }
  }
  return parent;
}

/** Renumbers the steps so that the subtree of step k is the steps from `firstBelow[k]` to k. The fill is the same. */
function postorder(sequence: Int32Array, parent: Int32Array) {
  const order = sequence.length;
  const size = new Int32Array(order).fill(1);
  for (let k = 0; k < order; k++) if (parent[k] !== NONE) size[parent[k]] += size[k];
  const result = { sequence: sequence.slice(), parent: parent.slice(), firstBelow: new Int32Array(order) };
  const [place, freeEnd] = [new Int32Array(order), new Int32Array(order)];
  for (let k = order - 1, rootsEnd = order; k >= 0; k--) {
    const above = parent[k];
    const first = above === NONE ? (rootsEnd -= size[k]) : (freeEnd[above] -= size[k]);
    place[k] = freeEnd[k] = first + size[k] - 1;
    result.sequence[place[k]] = sequence[k];
    result.parent[place[k]] = above === NONE ? NONE : place[above];
    result.firstBelow[place[k]] = first;
  }
  return result;
}

type Postordered = ReturnType<typeof postorder>;

/**
 * The entries in each column of the factor, without forming it (Gilbert, Ng and Peyton, 1994). Row i of the factor is
 * a subtree: it adds 1 at each of its leaves, −1 where two of its paths meet and −1 above its root, and a column's
 * count is the sum over all steps below it.
 */
function columnCounts({ order, start, neighbours }: Graph, { sequence, parent, firstBelow }: Postordered): Int32Array {
  const step = inversePermutation(sequence);
  const counts = new Int32Array(order);
  const lastLeaf = new Int32Array(order).fill(NONE);
  const finishedInto = new Int32Array(order).fill(NONE);
  for (let k = 0; k < order; k++) {
    if (firstBelow[k] === k) counts[k]++;
    for (let p = start[sequence[k]]; p < start[sequence[k] + 1]; p++) {
      const i = step[neighbours[p]];
      if (i < k || lastLeaf[i] >= firstBelow[k]) continue;
      counts[k]++;
      if (lastLeaf[i] !== NONE) counts[unfinishedAncestor(finishedInto, lastLeaf[i])]--;
      lastLeaf[i] = k;
    }
    finishedInto[k] = parent[k];
    if (parent[k] !== NONE) counts[parent[k]] += counts[k] - 1;
  }
  return counts;
}

function unfinishedAncestor(finishedInto: Int32Array, k: number): number {
  let root = k;
  while (finishedInto[root] !== NONE) root = finishedInto[root];
  while (k !== root) {
    const above = finishedInto[k];
    finishedInto[k] = root;
    k = above;
  }
  return root;
}

/** The share of zeros that a front may store. Small fronts cost more in bookkeeping than in arithmetic. */
const toleratedZeros = (pivots: number) => (pivots <= 4 ? 0.6 : pivots <= 16 ? 0.3 : 0.05);

/** Merges steps into their parents (Ashcraft and Grimes, 1989). Returns the pivots of each; 0 for a merged one. */
function amalgamate(parent: Int32Array, counts: Int32Array): Int32Array {
  const pivots = new Int32Array(parent.length).fill(1);
  const entries = new Float64Array(counts);
  for (let k = 0; k < parent.length; k++) {
    const above = parent[k];
    if (above === NONE) continue;
    const together = pivots[k] + pivots[above];
    const stored = together * (counts[above] - 1 + (together + 1) / 2);
    if (entries[k] + entries[above] < (1 - toleratedZeros(together)) * stored) continue;
    entries[above] += entries[k];
    pivots[above] = together;
    pivots[k] = 0;
  }
  return pivots;
}

export function assemblyTree(graph: Graph, proposed: Int32Array): AssemblyTree {
  const steps = postorder(proposed, eliminationTree(graph, proposed));
  const counts = columnCounts(graph, steps);
  const pivots = amalgamate(steps.parent, counts);

  let fronts = 0;
  for (let k = 0; k < graph.order; k++) if (pivots[k] > 0) fronts++;
  const [firstPivot, border, parent] = [new Int32Array(fronts + 1), new Int32Array(fronts), new Int32Array(fronts)];
  const frontOf = new Int32Array(graph.order);
  for (let k = graph.order - 1, s = fronts; k >= 0; k--) {
    const above = steps.parent[k] === NONE ? NONE : frontOf[steps.parent[k]];
    frontOf[k] = pivots[k] === 0 ? above : --s;
    if (pivots[k] === 0) continue;
    firstPivot[s + 1] = pivots[k];
    border[s] = counts[k] - 1;
    parent[s] = above;
  }
  const next = accumulate(firstPivot).slice();
  const sequence = new Int32Array(graph.order);
  for (let k = 0; k < graph.order; k++) sequence[next[frontOf[k]]++] = steps.sequence[k];
  return { sequence, firstPivot, border, parent };
}

/** The entries of a square block, or of its lower triangle. */
export const blockEntries = (size: number, lowerOnly: boolean): number =>
  lowerOnly ? (size * (size + 1)) / 2 : size * size;

/** What a factorization takes if no pivot is delayed. */
export interface TreeSizes {
  /** Of one triangular factor. */
  panelEntries: number;
  labels: number;
  largestFront: number;
  /** The most entries of contribution blocks that wait at once. */
  stackEntries: number;
  /** Multiplications of an LU factorization. */
  work: number;
}

export function treeSizes({ firstPivot, border, parent }: AssemblyTree): TreeSizes {
  const sizes = { panelEntries: 0, labels: 0, largestFront: 0, stackEntries: 0, work: 0 };
  const waitingFor = new Float64Array(border.length);
  for (let s = 0, stack = 0; s < border.length; s++) {
    const pivots = firstPivot[s + 1] - firstPivot[s];
    const size = pivots + border[s];
    sizes.panelEntries += size * pivots;
    sizes.labels += size;
    sizes.largestFront = Math.max(sizes.largestFront, size);
    sizes.work += (size ** 3 - border[s] ** 3) / 3;
    stack += border[s] ** 2 - waitingFor[s];
    sizes.stackEntries = Math.max(sizes.stackEntries, stack);
    if (parent[s] !== NONE) waitingFor[parent[s]] += border[s] ** 2;
  }
  return sizes;
}
