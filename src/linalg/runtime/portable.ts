/** Lets matrices and arrays in the shared memory cross threads by address, inside plain objects and lists. */
import { Matrix } from "../matrix";
import { SparseMatrix } from "../sparse/matrix";

type Handle = [rows: number, cols: number, ld: number, address: number, imagAddress: number];
type SparseHandle = [rows: number, cols: number, starts: number, indices: number, values: Handle];

const handleOf = (m: Matrix): Handle => [m.rows, m.cols, m.ld, m.address, m.imagAddress];

function mapMembers(value: unknown, map: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map(map);
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, map(member)]));
}

export function toPortable(value: unknown): unknown {
  if (value instanceof Matrix) return { denseHandle: handleOf(value) };
  if (!(value instanceof SparseMatrix)) return mapMembers(value, toPortable);
  const { rows, cols, columnStart, rowIndex, values } = value;
  return { sparseHandle: [rows, cols, columnStart.byteOffset, rowIndex.byteOffset, handleOf(values)] };
}

export function fromPortable(value: unknown): unknown {
  const { denseHandle, sparseHandle } = (value ?? {}) as { denseHandle?: Handle; sparseHandle?: SparseHandle };
  if (denseHandle) return new Matrix(...denseHandle);
  if (!sparseHandle) return mapMembers(value, fromPortable);
  const [rows, cols, starts, indices, values] = sparseHandle;
  return new SparseMatrix(rows, cols, starts, indices, new Matrix(...values));
}
