// Two entries as one vector. The type argument picks the layout at compile time, so that one loop serves both.

/** Neighbours down a column. */
export type Adjacent = u8;
/** Entries of a row, `apart` bytes from each other. */
export type Apart = u16;

export function loadPair<Layout>(p: usize, apart: usize): v128 {
  if (sizeof<Layout>() == sizeof<Adjacent>()) return v128.load(p);
  else return v128.load64_lane(p + apart, v128.load64_zero(p), 1);
}

export function storePair<Layout>(p: usize, apart: usize, pair: v128): void {
  if (sizeof<Layout>() == sizeof<Adjacent>()) return v128.store(p, pair);
  v128.store64_lane(p, pair, 0);
  v128.store64_lane(p + apart, pair, 1);
}
