/** Diagonal scaling of a pencil, after Lemonnier and Van Dooren (2006), with sums of sizes in place of their squares. */
import { scaleRowsAndColumns } from "../elementwise";
import type { Matrix } from "../matrix";
import { unitScale } from "../vector";

const MOST_SWEEPS = 30;
/** Factors that all lie within this ratio gain nothing, and would spoil a symmetry. */
const LEAST_SPREAD = 8;

/** The row sums, or the column sums, of the sizes in diag(rows)·m·diag(columns). */
function sums(m: Matrix, rows: Float64Array, columns: Float64Array, ofRows: boolean): Float64Array {
  const { re, im, ld } = m;
  const result = new Float64Array(m.rows);
  for (let j = 0; j < m.cols; j++) {
    for (let i = 0, p = j * ld; i < m.rows; i++, p++) {
      result[ofRows ? i : j] += (Math.abs(re[p]) + (im ? Math.abs(im[p]) : 0)) * rows[i] * columns[j];
    }
  }
  return result;
}

/** Evens out the row or column sums, in which each member counts alike. Returns the largest change, as a ratio. */
function evenOut(members: Matrix[], rows: Float64Array, columns: Float64Array, ofRows: boolean): number {
  const shares = new Float64Array(rows.length);
  for (const member of members) {
    const own = sums(member, rows, columns, ofRows);
    const total = own.reduce((sum, value) => sum + value);
    if (total > 0) own.forEach((value, k) => (shares[k] += value / total));
  }
  const mean = shares.reduce((sum, value) => sum + value) / shares.length;
  let change = 1;
  shares.forEach((share, k) => {
    if (share < 1e-290) return;
    (ofRows ? rows : columns)[k] *= mean / share;
    change = Math.max(change, mean / share, share / mean);
  });
  return change;
}

function powersOfTwo(factors: Float64Array): Float64Array {
  const [least, most] = [Math.min, Math.max].map((pick) => factors.reduce((x, y) => pick(x, y)));
  if (!(most > LEAST_SPREAD * least && Number.isFinite(most))) return factors.fill(1);
  const middle = Math.sqrt(least) * Math.sqrt(most);
  return factors.map((factor) => unitScale(middle / factor));
}

/** Overwrites each of the square matrices by diag(rows)·m·diag(columns). The factors are powers of two. */
export function balancePencil(members: Matrix[]): { rows: Float64Array; columns: Float64Array } {
  const [rows, columns] = [0, 1].map(() => new Float64Array(members[0].rows).fill(1));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    if (Math.max(evenOut(members, rows, columns, true), evenOut(members, rows, columns, false)) < 1.2) break;
  }
  const scaling = { rows: powersOfTwo(rows), columns: powersOfTwo(columns) };
  for (const member of members) scaleRowsAndColumns(member, scaling.rows, scaling.columns);
  return scaling;
}
