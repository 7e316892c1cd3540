/** The undirected graph of a sparse pattern, on which orderings and the symbolic analysis work. */
import type { SparseMatrix } from "./matrix";

/** The neighbours of vertex v are those from `start[v]` up to `start[v + 1]`: each once, and never v itself. */
export interface Graph {
  order: number;
  start: Int32Array;
  neighbours: Int32Array;
}

/** The places of a square matrix's entries. A place may occur more than once. */
export interface Pattern {
  order: number;
  rows: Int32Array;
  cols: Int32Array;
}

export const NONE = -1;

/** The places of a's stored entries followed by those of e, which is the identity when null. */
export function pencilPattern(a: SparseMatrix, e: SparseMatrix | null): Pattern {
  const order = a.rows;
  const count = a.count + (e?.count ?? order);
  const [rows, cols] = [new Int32Array(count), new Int32Array(count)];
  const list = ({ columnStart, rowIndex }: SparseMatrix, offset: number) => {
    rows.set(rowIndex, offset);
    for (let j = 0, p = 0; j < order; j++) for (const end = columnStart[j + 1]; p < end; p++) cols[offset + p] = j;
  };
  list(a, 0);
  if (e) list(e, a.count);
  else for (let i = 0, p = a.count; i < order; i++, p++) rows[p] = cols[p] = i;
  return { order, rows, cols };
}

/** Turns counts, that of item i at i + 1, into the items' starts. */
export function accumulate(counts: Int32Array): Int32Array {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts;
}

export function inversePermutation(permutation: Int32Array): Int32Array {
  const inverse = new Int32Array(permutation.length);
  for (let k = 0; k < permutation.length; k++) inverse[permutation[k]] = k;
  return inverse;
}

/** The graph of the pattern and its transpose together. */
export function graphOf({ order, rows, cols }: Pattern): Graph {
  const start = new Int32Array(order + 1);
  for (let p = 0; p < rows.length; p++) {
    if (rows[p] === cols[p]) continue;
    start[rows[p] + 1]++;
    start[cols[p] + 1]++;
  }
  const next = accumulate(start).slice();
  const neighbours = new Int32Array(start[order]);
  for (let p = 0; p < rows.length; p++) {
    if (rows[p] === cols[p]) continue;
    neighbours[next[rows[p]]++] = cols[p];
    neighbours[next[cols[p]]++] = rows[p];
  }
  return withoutRepeats({ order, start, neighbours });
}

function withoutRepeats({ order, start, neighbours }: Graph): Graph {
  const seenFrom = new Int32Array(order).fill(NONE);
  let kept = 0;
  for (let v = 0, p = 0; v < order; v++) {
    for (; p < start[v + 1]; p++) {
      const w = neighbours[p];
      if (seenFrom[w] !== v) neighbours[kept++] = w;
      seenFrom[w] = v;
    }
    start[v + 1] = kept;
  }
  return { order, start, neighbours: neighbours.subarray(0, kept) };
}
