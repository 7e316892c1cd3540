// Products so small that packing, or even a second call, would cost more than the arithmetic.
import { at, get, madd, set } from "../common/access";

/** c += alpha·a·b, where c is m×n, and a and c have no gaps between their columns. */
function addProduct(m: i32, n: i32, k: i32, alpha: f64, a: usize, b: usize, c: usize): void {
  const factor = f64x2.splat(alpha);
  const stride = (<usize>m) << 3;
  for (let j = 0; j < n; j++, b = at(b, k), c += stride) {
    let i = 0;
    for (; i + 4 <= m; i += 4) {
      let upper = f64x2.splat(0);
      let lower = upper;
      for (let p = 0, entry = at(a, i); p < k; p++, entry += stride) {
        const weight = v128.load64_splat(at(b, p));
        upper = madd(upper, weight, v128.load(entry));
        lower = madd(lower, weight, v128.load(entry, 16));
      }
      v128.store(at(c, i), madd(v128.load(at(c, i)), factor, upper));
      v128.store(at(c, i), madd(v128.load(at(c, i), 16), factor, lower), 16);
    }
    for (; i < m; i++) {
      let sum: f64 = 0;
      for (let p = 0, entry = at(a, i); p < k; p++, entry += stride) sum += get(b, p) * load<f64>(entry);
      store<f64>(at(c, i), get(c, i) + alpha * sum);
    }
  }
}

/** out += alpha·left·x·right, for a rows×cols x and an m×n out. One coefficient may be absent, at address 0. */
export function addSandwich(
  m: i32,
  rows: i32,
  cols: i32,
  n: i32,
  alpha: f64,
  left: usize,
  x: usize,
  right: usize,
  middle: usize,
  out: usize,
): void {
  if (!right) return addProduct(m, cols, rows, alpha, left, x, out);
  if (left) {
    for (let i = 0; i < m * cols; i++) store<f64>(at(middle, i), 0);
    addProduct(m, cols, rows, 1, left, x, middle);
    x = middle;
  }
  addProduct(m, n, cols, alpha, x, right, out);
}

export function transpose(rows: i32, cols: i32, x: usize, y: usize): void {
  for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) set(y, j + i * cols, get(x, i + j * rows));
}
