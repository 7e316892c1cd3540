/**
 * Nested dissection by level structures (George and Liu, 1978): a level of a breadth-first search from a far vertex
 * cuts a region in two, and is eliminated after both halves. On large meshes that beats minimum degree.
 */
import { checkpoint } from "../runtime/interrupt";
import { inversePermutation, type Graph } from "./graph";

/** A region this small is not cut again. */
const LEAF_SIZE = 32;
/** The least share of a region on either side of its cut. It bounds the depth, and so the time. */
const LEAST_SHARE = 0.05;

/** The vertices from `first` up to `end` of the sequence. */
type Region = [first: number, end: number];

class Dissection {
  readonly sequence: Int32Array;
  /** A search may enter the vertices that bear its stamp, and takes it off them. */
  private readonly stamps: Int32Array;
  private stamp = 0;
  private readonly level: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    private readonly graph: Graph,
    initial: Int32Array,
  ) {
    this.sequence = initial.slice();
    [this.stamps, this.level, this.queue] = [0, 1, 2].map(() => new Int32Array(graph.order));
  }

  /** Rearranges the region into smaller ones, which it returns, followed by their separator if they need one. */
  divide([first, end]: Region): Region[] {
    const components = this.searchAll(first, end, this.sequence[first]);
    if (components.length > 1) return components;
    for (let pass = 0; pass < 2; pass++) this.searchAll(first, end, this.sequence[end - 1]);
    return this.cut(first, end);
  }

  /** Puts the region in the order of a search from `root`, and of further ones for what that does not reach. */
  private searchAll(first: number, end: number, root: number): Region[] {
    const { sequence, stamps } = this;
    const stamp = ++this.stamp;
    for (let k = first; k < end; k++) stamps[sequence[k]] = stamp;
    const components: Region[] = [[first, this.search(root, first)]];
    for (let k = first, reached = components[0][1]; reached < end; k++) {
      if (stamps[sequence[k]] === stamp) components.push([reached, (reached = this.search(sequence[k], reached))]);
    }
    sequence.set(this.queue.subarray(first, end), first);
    return components;
  }

  /** Writes the vertices reached into the queue from `first` on, and returns where they end. */
  private search(root: number, first: number): number {
    const { start, neighbours } = this.graph;
    const { stamps, stamp, level, queue } = this;
    let end = first;
    queue[end++] = root;
    stamps[root] = level[root] = 0;
    for (let k = first; k < end; k++) {
      const v = queue[k];
      for (let p = start[v]; p < start[v + 1]; p++) {
        const w = neighbours[p];
        if (stamps[w] !== stamp) continue;
        stamps[w] = 0;
        level[w] = level[v] + 1;
        queue[end++] = w;
      }
    }
    return end;
  }

  /** Moves to the region's end the level that is smallest for the sizes of the two halves. */
  private cut(first: number, end: number): Region[] {
    const { sequence, level } = this;
    let [best, leastCost]: [Region | null, number] = [null, Infinity];
    for (let from = first, to = first; from < end; from = to) {
      while (to < end && level[sequence[to]] === level[sequence[from]]) to++;
      if (Math.min(from - first, end - to) < LEAST_SHARE * (end - first)) continue;
      const cost = (to - from) / ((from - first) * (end - to));
      if (cost < leastCost) [best, leastCost] = [[from, to], cost];
    }
    if (!best) return [];
    const separator = sequence.slice(...best);
    const rest = end - separator.length;
    sequence.copyWithin(best[0], best[1], end).set(separator, rest);
    return [
      [first, best[0]],
      [best[0], rest],
    ];
  }
}

/** The vertices in an order of elimination. The smallest regions keep the order that they have in `fallback`. */
export function dissectionOrder(graph: Graph, fallback: Int32Array): Int32Array {
  const dissection = new Dissection(graph, fallback);
  const rank = inversePermutation(fallback);
  const waiting: Region[] = [[0, graph.order]];
  for (let region = waiting.pop(); region; region = waiting.pop()) {
    const size = region[1] - region[0];
    if (size > 1000) checkpoint();
    const parts = size > LEAF_SIZE ? dissection.divide(region) : [];
    if (parts.length === 0) dissection.sequence.subarray(...region).sort((v, w) => rank[v] - rank[w]);
    for (const part of parts) if (part[1] - part[0] > 1) waiting.push(part);
  }
  return dissection.sequence;
}
