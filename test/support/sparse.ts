/** Sparse test matrices. */
import { mulberry32 } from "../../src/linalg/random";
import { SparseMatrix } from "../../src/linalg/sparse/matrix";

/** From [row, column, re, im?] entries; those at one place are summed. */
export function sparseOf(scope, order, entries) {
  const columns = Array.from({ length: order }, () => new Map());
  for (const [i, j, re, im = 0] of entries) {
    const sum = columns[j].get(i) ?? { re: 0, im: 0 };
    columns[j].set(i, { re: sum.re + re, im: sum.im + im });
  }
  const count = columns.reduce((sum, column) => sum + column.size, 0);
  const result = SparseMatrix.allocate(
    scope,
    order,
    order,
    count,
    entries.some((entry) => entry[3]),
  );
  let next = 0;
  columns.forEach((column, j) => {
    for (const [i, value] of [...column].sort(([x], [y]) => x - y)) {
      result.rowIndex[next] = i;
      result.values.set(next++, 0, value);
    }
    result.columnStart[j + 1] = next;
  });
  return result;
}

/** The five-point stencil on a side×side grid; `wind` makes it unsymmetric. */
export function gridEntries(side, wind = 0) {
  const entries = [];
  for (let v = 0; v < side * side; v++) {
    entries.push([v, v, 4]);
    if ((v + 1) % side !== 0) entries.push([v, v + 1, wind - 1], [v + 1, v, -wind - 1]);
    if (v + side < side * side) entries.push([v, v + side, -1], [v + side, v, -1]);
  }
  return entries;
}

/** About `perColumn` entries of size below 1 in each column, at random places. */
export function randomEntries(order, perColumn, isComplex, seed) {
  const random = mulberry32(seed);
  const index = () => Math.floor(order * random());
  return Array.from({ length: order * perColumn }, () => [
    index(),
    index(),
    random() - 0.5,
    isComplex ? random() - 0.5 : 0,
  ]);
}
