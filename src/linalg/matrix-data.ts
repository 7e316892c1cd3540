/** Matrices as plain data, outside the engine's memory: what files hold, and what crosses threads. */

/** Column-major and unpadded: entry (i, j) is at `i + j * rows`. */
export interface DenseData {
  kind: "dense";
  rows: number;
  cols: number;
  re: Float64Array;
  im: Float64Array | null;
  /** Each entry's exact spelling ("0.1", "1/3-2/7i"), of which `re` and `im` are the nearest doubles. */
  text?: string[];
}

/** Compressed columns, with row indices ascending and unique within a column. */
export interface SparseData {
  kind: "sparse";
  rows: number;
  cols: number;
  columnStart: Int32Array;
  rowIndex: Int32Array;
  re: Float64Array;
  im: Float64Array | null;
  /** Each stored entry's exact spelling. */
  text?: string[];
}

export type MatrixData = DenseData | SparseData;

/** Entries in any order, 0-based. Entries at one place add up. */
export interface Triplets {
  row: ArrayLike<number>;
  col: ArrayLike<number>;
  re: ArrayLike<number>;
  im?: ArrayLike<number> | null;
}

/** Reorders `order` stably by `key`, in linear time. */
function countingSort(order: Int32Array, key: ArrayLike<number>, keyCount: number): Int32Array {
  const next = new Int32Array(keyCount + 1);
  for (const entry of order) next[key[entry] + 1]++;
  for (let k = 0; k < keyCount; k++) next[k + 1] += next[k];
  const sorted = new Int32Array(order.length);
  for (const entry of order) sorted[next[key[entry]]++] = entry;
  return sorted;
}

export function sparseFromTriplets(rows: number, cols: number, triplets: Triplets): SparseData {
  const { row, col } = triplets;
  const written = new Int32Array(row.length).map((_, k) => k);
  const order = countingSort(countingSort(written, row, rows), col, cols);
  const columnStart = new Int32Array(cols + 1);
  const rowIndex = new Int32Array(order.length);
  const re = new Float64Array(order.length);
  const im = triplets.im ? new Float64Array(order.length) : null;
  let count = 0;
  let previous = -1;
  for (const entry of order) {
    if (previous < 0 || row[entry] !== row[previous] || col[entry] !== col[previous]) {
      rowIndex[count++] = row[entry];
      columnStart[col[entry] + 1]++;
    }
    re[count - 1] += triplets.re[entry];
    if (im && triplets.im) im[count - 1] += triplets.im[entry];
    previous = entry;
  }
  for (let j = 0; j < cols; j++) columnStart[j + 1] += columnStart[j];
  return {
    kind: "sparse",
    rows,
    cols,
    columnStart,
    rowIndex: rowIndex.subarray(0, count),
    re: re.subarray(0, count),
    im: im && im.subarray(0, count),
  };
}
