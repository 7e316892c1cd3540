// The packed matrix product, after Goto and van de Geijn (2008).
import { at } from "../common/access";
import { pack } from "./pack";
import { multiplyStrip } from "./tile";
import { addOuterProduct, addProduct, addTransposedProduct } from "./vector-product";

export { addComplexProduct } from "./vector-product";

// Exported so that they are not inlined: V8 optimises a function between calls, never in the middle of a long one.
export { addProduct, addTransposedProduct, multiplyStrip, pack };

/** A strip of B stays in the first-level cache, and a block of A in the second. */
const DEPTH = 256;
const ROWS = 128;
const COLS = 1024;
const SPILL = 16;

export function workspaceLength(): i32 {
  return SPILL + DEPTH * (ROWS + COLS);
}

/**
 * With P = (a + aSign·a2)·(b + bSign·b2): c += alpha·P and c2 += alpha2·P. A second plane at address 0 is absent.
 * These pairs let one routine serve real, mixed and complex products. Entry (i, j) of a is at i·aDown + j·aAcross.
 */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  a2: usize,
  aSign: f64,
  aDown: i32,
  aAcross: i32,
  b: usize,
  b2: usize,
  bSign: f64,
  bDown: i32,
  bAcross: i32,
  alpha: f64,
  c: usize,
  alpha2: f64,
  c2: usize,
  ldc: i32,
  workspace: usize,
): void {
  if (!a2 && !b2 && !c2) {
    // Packing would cost more than a product with one vector.
    if (n == 1 && aDown == 1) return addProduct(m, k, alpha, a, aAcross, b, bDown, c);
    if (n == 1 && aAcross == 1 && bDown == 1) return addTransposedProduct(k, m, alpha, a, aDown, b, c, 1);
    if (k == 1 && aDown == 1) return addOuterProduct(m, n, alpha, a, b, bAcross, c, ldc);
    if (m == 1 && aAcross == 1 && bDown == 1) return addTransposedProduct(k, n, alpha, b, bAcross, a, c, ldc);
  }
  const packedA = at(workspace, SPILL);
  const packedB = at(packedA, DEPTH * ROWS);
  for (let j = 0; j < n; j += COLS) {
    const cols = min(COLS, n - j);
    for (let p = 0; p < k; p += DEPTH) {
      const depth = min(DEPTH, k - p);
      const inB = p * bDown + j * bAcross;
      pack(cols, depth, at(b, inB), b2 ? at(b2, inB) : 0, bSign, bAcross, bDown, packedB);
      for (let i = 0; i < m; i += ROWS) {
        const rows = min(ROWS, m - i);
        const inA = i * aDown + p * aAcross;
        pack(rows, depth, at(a, inA), a2 ? at(a2, inA) : 0, aSign, aDown, aAcross, packedA);
        for (let s = 0; s < cols; s += 4) {
          const inC = i + (j + s) * ldc;
          const strip = at(packedB, s * depth);
          const second = c2 ? at(c2, inC) : 0;
          multiplyStrip(
            rows,
            min(4, cols - s),
            depth,
            packedA,
            strip,
            alpha,
            at(c, inC),
            alpha2,
            second,
            ldc,
            workspace,
          );
        }
      }
    }
  }
}
