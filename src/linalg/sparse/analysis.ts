/** The symbolic analysis: where every entry goes in the fronts. It depends on the pattern alone. */
import type { Scope } from "../runtime/scope";
import { assemblyTree, treeSizes, type AssemblyTree, type TreeSizes } from "./assembly-tree";
import { dissectionOrder } from "./dissection";
import { accumulate, graphOf, NONE, type Graph, type Pattern } from "./graph";
import { minimumDegreeOrder } from "./minimum-degree";

/** Plain data in the engine's memory, so that kernels and other threads can read it. */
export interface Analysis extends Pattern {
  sizes: TreeSizes;
  firstPivot: Int32Array;
  childCount: Int32Array;
  /** Front s has the lines from `firstLabel[s]` up to `firstLabel[s + 1]` of `labels`: its pivots, then its border. */
  firstLabel: Int32Array;
  labels: Int32Array;
  /** Beside each label of a border: which line of the parent front it is. */
  placeInParent: Int32Array;
  /** Three integers for each entry of the pattern, front after front: its number, and its row and column there. */
  firstPlacement: Int32Array;
  placements: Int32Array;
}

/** With fewer multiplications than this for each entry, a second ordering would take longer than it saves. */
const LEAST_DISSECTED_WORK = 1000;

/** The tree for whichever ordering needs less work. */
export function planFronts(graph: Graph): AssemblyTree {
  const greedy = assemblyTree(graph, minimumDegreeOrder(graph));
  const { work } = treeSizes(greedy);
  if (work <= LEAST_DISSECTED_WORK * (graph.neighbours.length + graph.order)) return greedy;
  const dissected = assemblyTree(graph, dissectionOrder(graph, greedy.sequence));
  return treeSizes(dissected).work < work ? dissected : greedy;
}

function inEngine(scope: Scope, source: Int32Array): Int32Array {
  const copy = scope.integers(source.length);
  copy.set(source);
  return copy;
}

/**
 * Lists the lines of each front. The vertex of step i lies on the border of every front on the way up from
 * its earlier neighbours; taking the steps in turn leaves each list ascending.
 */
function listLines({ order, start, neighbours }: Graph, tree: AssemblyTree, frontOf: Int32Array, analysis: Analysis) {
  const { sequence, firstPivot, parent } = tree;
  const { firstLabel, labels, placeInParent } = analysis;
  const filled = firstPivot.slice(1).map((end, s) => end - firstPivot[s]);
  const lastStep = new Int32Array(parent.length).fill(NONE);
  for (let i = 0; i < order; i++) {
    const v = sequence[i];
    const home = frontOf[v];
    labels[firstLabel[home] + i - firstPivot[home]] = v;
    for (let p = start[v]; p < start[v + 1]; p++) {
      for (let s = frontOf[neighbours[p]]; s < home && lastStep[s] !== i; s = parent[s]) {
        const above = parent[s];
        const at = firstLabel[s] + filled[s]++;
        lastStep[s] = i;
        labels[at] = v;
        placeInParent[at] = above === home ? i - firstPivot[home] : filled[above] - (lastStep[above] === i ? 1 : 0);
      }
    }
  }
}

/** An entry is added to the front that eliminates the earlier of its row and its column. */
function placeEntries(frontOf: Int32Array, analysis: Analysis): void {
  const { order, rows, cols, firstLabel, labels, firstPlacement, placements } = analysis;
  for (let p = 0; p < rows.length; p++) firstPlacement[Math.min(frontOf[rows[p]], frontOf[cols[p]]) + 1]++;
  const next = accumulate(firstPlacement).slice();
  for (let p = 0; p < rows.length; p++) placements[3 * next[Math.min(frontOf[rows[p]], frontOf[cols[p]])]++] = p;
  const lineOf = new Int32Array(order);
  for (let s = 0; s + 1 < firstLabel.length; s++) {
    for (let q = firstLabel[s]; q < firstLabel[s + 1]; q++) lineOf[labels[q]] = q - firstLabel[s];
    for (let q = 3 * firstPlacement[s]; q < 3 * firstPlacement[s + 1]; q += 3) {
      placements[q + 1] = lineOf[rows[placements[q]]];
      placements[q + 2] = lineOf[cols[placements[q]]];
    }
  }
}

export function analyse(scope: Scope, pattern: Pattern): Analysis {
  const graph = graphOf(pattern);
  const tree = planFronts(graph);
  const { sequence, firstPivot, border, parent } = tree;
  const sizes = treeSizes(tree);
  const analysis: Analysis = {
    order: pattern.order,
    rows: inEngine(scope, pattern.rows),
    cols: inEngine(scope, pattern.cols),
    sizes,
    firstPivot: inEngine(scope, firstPivot),
    childCount: scope.integers(parent.length),
    firstLabel: scope.integers(parent.length + 1),
    labels: scope.integers(sizes.labels),
    placeInParent: scope.integers(sizes.labels),
    firstPlacement: scope.integers(parent.length + 1),
    placements: scope.integers(3 * pattern.rows.length),
  };
  const frontOf = new Int32Array(pattern.order);
  for (let s = 0; s < parent.length; s++) {
    for (let k = firstPivot[s]; k < firstPivot[s + 1]; k++) frontOf[sequence[k]] = s;
    analysis.firstLabel[s + 1] = analysis.firstLabel[s] + firstPivot[s + 1] - firstPivot[s] + border[s];
    if (parent[s] !== NONE) analysis.childCount[parent[s]]++;
  }
  listLines(graph, tree, frontOf, analysis);
  placeEntries(frontOf, analysis);
  return analysis;
}
