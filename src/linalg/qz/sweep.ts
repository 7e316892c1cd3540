/** Implicit QZ sweeps: a bulge made from the shifts is chased down the subdiagonal. */
import type { Complex } from "../complex";
import { withScope } from "../runtime/scope";
import type { Block, Pencil } from "./pencil";
import { startingVector } from "./shifts";

function introduceBulge(pencil: Pencil, { first, last }: Block, shifts: Complex[]): void {
  const v = startingVector(pencil, first, shifts);
  const lastRow = Math.min(first + shifts.length + 1, last);
  let below = v[shifts.length];
  for (let i = shifts.length - 1; i >= 0; i--) {
    const { c, sRe } = pencil.rotation.aim(v[i].re, v[i].im, below.re, below.im);
    pencil.rotateAndRestore(first + i, first, lastRow);
    // Only a double shift comes round again, and it is real.
    below = { re: c * v[i].re + sRe * below.re, im: 0 };
  }
}

/** Takes the steps `from` ≤ k < `to` of a sweep. Step k clears column k − 1, and the block's first makes the bulge. */
export function chaseBulge(pencil: Pencil, block: Block, shifts: Complex[], from = block.first, to = block.last): void {
  const { first, last } = block;
  if (from <= first && first < to) introduceBulge(pencil, block, shifts);
  for (let k = Math.max(from, first + 1); k < Math.min(to, last); k++) {
    const lastRow = Math.min(k + shifts.length + 1, last);
    for (let i = Math.min(k + shifts.length, last); i > k; i--) pencil.eliminate(i, k - 1, lastRow);
  }
}

/**
 * Chases a chain of small bulges, one for each group of shifts, a window at a time, so that most of the work is in
 * matrix products (Kågström and Kressner, 2006).
 */
export function chaseChain(pencil: Pencil, block: Block, groups: Complex[][]): void {
  const spacing = Math.max(...groups.map((shifts) => shifts.length)) + 1;
  const length = spacing * (groups.length - 1);
  const stride = Math.max(length, 12);
  for (let head = block.first; head - length < block.last; head += stride) {
    const first = Math.max(block.first, head - length - 1);
    const last = Math.min(block.last, head + stride + spacing - 1);
    withScope((scope) => {
      const window = pencil.window(scope, { first, last });
      const within = { first: block.first - first, last: block.last - first };
      groups.forEach((shifts, g) => {
        const from = head - g * spacing - first;
        chaseBulge(window, within, shifts, from, from + stride);
      });
      pencil.absorb(window, first);
    });
  }
}
