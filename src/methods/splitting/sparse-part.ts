import { add, conj, mul, type Complex } from "../../linalg/complex";
import type { Scope } from "../../linalg/runtime/scope";
import { forEachNonZero, SparseMatrix } from "../../linalg/sparse/matrix";
import { isComplexCombination, type Combination } from "../../operator/combination";

/** (M + sign·Mᴴ)/2 for M = op(sum). */
export function sparsePart(scope: Scope, sum: Combination, sign: 1 | -1, op: "N" | "H"): SparseMatrix {
  const columns = Array.from({ length: sum.order }, () => new Map<number, Complex>());
  const [own, mirrored] = op === "N" ? [0.5, sign / 2] : [sign / 2, 0.5];
  const addEntry = (i: number, j: number, value: Complex) => {
    columns[j].set(i, add(columns[j].get(i) ?? 0, mul(own, value)));
    columns[i].set(j, add(columns[i].get(j) ?? 0, mul(mirrored, conj(value))));
  };
  for (const { scalar, matrix } of sum.summands) {
    if (matrix) forEachNonZero(matrix, (i, j, re, im) => addEntry(i, j, mul(scalar, { re, im })));
    else for (let i = 0; i < sum.order; i++) addEntry(i, i, scalar);
  }
  const count = columns.reduce((total, column) => total + column.size, 0);
  const part = SparseMatrix.allocate(scope, sum.order, sum.order, count, isComplexCombination(sum));
  let next = 0;
  columns.forEach((column, j) => {
    for (const [i, value] of [...column].sort(([first], [second]) => first - second)) {
      part.rowIndex[next] = i;
      part.values.set(next++, 0, value);
    }
    part.columnStart[j + 1] = next;
  });
  return part;
}
