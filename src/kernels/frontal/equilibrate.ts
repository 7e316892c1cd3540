// Ruiz's equilibration (2001) of a list of entries, by powers of two so that it rounds nothing.
import { at, get, getInt, set } from "../common/access";
import { sizeOf } from "./entry";

/** Divides each scale by about its line's largest entry, or by the root of that. True if any changed. */
function rescale(n: i32, largest: usize, scales: usize, byRoot: bool): bool {
  let changed = false;
  for (let i = 0; i < n; i++) {
    const size = get(largest, i);
    const exponent = min(1022, (<i32>(reinterpret<u64>(size) >> 52) - 1022) >> (byRoot ? 1 : 0));
    if (size == 0 || exponent == 0) continue;
    set(scales, i, get(scales, i) * reinterpret<f64>((<u64>(1023 - exponent)) << 52));
    changed = true;
  }
  return changed;
}

/** `scales` holds n for the rows, then n for the columns; `largest` is scratch as long. True if any changed. */
export function equilibrationSweep(
  n: i32,
  count: i32,
  rows: usize,
  cols: usize,
  values: usize,
  plane: usize,
  scales: usize,
  largest: usize,
  rowsOnly: bool,
): bool {
  memory.fill(largest, 0, (<usize>n) << 4);
  for (let p = 0; p < count; p++) {
    const i = getInt(rows, p);
    const j = n + getInt(cols, p);
    const size = get(scales, i) * sizeOf(at(values, p), plane) * get(scales, j);
    if (size > get(largest, i)) set(largest, i, size);
    if (size > get(largest, j)) set(largest, j, size);
  }
  return rowsOnly ? rescale(n, largest, scales, false) : rescale(2 * n, largest, scales, true);
}

/** Applies the scales to one plane of the entries. */
export function scaleEntries(n: i32, count: i32, rows: usize, cols: usize, values: usize, scales: usize): void {
  for (let p = 0; p < count; p++) {
    set(values, p, get(scales, getInt(rows, p)) * get(values, p) * get(scales, n + getInt(cols, p)));
  }
}
