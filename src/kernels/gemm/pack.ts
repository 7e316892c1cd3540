import { at, get, madd, set } from "../common/access";

/**
 * Copies `count` lines of length `depth` into strips of four interleaved lines, the last padded with zeros.
 * Entry p of line i is at source[i·across + p·along]. With a `second` plane, packs source + sign·second.
 */
export function pack(
  count: i32,
  depth: i32,
  source: usize,
  second: usize,
  sign: f64,
  across: i32,
  along: i32,
  target: usize,
): void {
  for (let i = 0; i < count; i += 4, target = at(target, 4 * depth)) {
    const lines = min(4, count - i);
    const first = at(source, i * across);
    const other = at(second, i * across);
    if (lines < 4) packPartial(lines, depth, first, second ? other : 0, sign, across, along, target);
    else if (second) packSum(depth, first, other, sign, across, along, target);
    else if (across == 1) packAdjacent(depth, first, along, target);
    else packApart(depth, first, across, along, target);
  }
}

function packAdjacent(depth: i32, source: usize, along: i32, target: usize): void {
  for (const end = at(target, 4 * depth); target < end; target += 32, source = at(source, along)) {
    v128.store(target, v128.load(source));
    v128.store(target, v128.load(source, 16), 16);
  }
}

function gather(source: usize, step: usize): v128 {
  return v128.load64_lane(source + step, v128.load64_zero(source), 1);
}

function packApart(depth: i32, source: usize, across: i32, along: i32, target: usize): void {
  const step = (<usize>across) << 3;
  for (const end = at(target, 4 * depth); target < end; target += 32, source = at(source, along)) {
    v128.store(target, gather(source, step));
    v128.store(target, gather(source + 2 * step, step), 16);
  }
}

function packSum(depth: i32, source: usize, second: usize, sign: f64, across: i32, along: i32, target: usize): void {
  const step = (<usize>across) << 3;
  const s = f64x2.splat(sign);
  for (const end = at(target, 4 * depth); target < end; target += 32) {
    v128.store(target, madd(gather(source, step), s, gather(second, step)));
    v128.store(target, madd(gather(source + 2 * step, step), s, gather(second + 2 * step, step)), 16);
    source = at(source, along);
    second = at(second, along);
  }
}

function packPartial(
  lines: i32,
  depth: i32,
  source: usize,
  second: usize,
  sign: f64,
  across: i32,
  along: i32,
  target: usize,
): void {
  for (let p = 0; p < depth; p++, target += 32) {
    v128.store(target, f64x2.splat(0));
    v128.store(target, f64x2.splat(0), 16);
    for (let i = 0; i < lines; i++) {
      const index = i * across + p * along;
      set(target, i, second ? get(source, index) + sign * get(second, index) : get(source, index));
    }
  }
}
