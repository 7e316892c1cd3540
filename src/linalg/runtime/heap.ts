/**
 * A first-fit allocator. Its sorted list of holes lives in the shared memory behind a lock, so any thread may
 * allocate a block and any other free it.
 */
import { OutOfMemory } from "../errors";
import { integersAt, MAXIMUM_PAGES, memory, PAGE_BYTES } from "./memory";

/** Blocks are whole cache lines, which also keeps every count within 32 bits. */
const LINE = 64;
const LINES_PER_PAGE = PAGE_BYTES / LINE;
const GROWTH_PAGES = 64;
// The last page stays unused, so that the end of a block never wraps around to address 0.
const USABLE_PAGES = MAXIMUM_PAGES - 1;

// Page 0 holds the kernels' constants; the other three initial pages hold this table.
const [LOCK, COUNT, IN_USE, PEAK] = [0, 1, 2, 3];
const state = integersAt(PAGE_BYTES, 4);
const HOLE_CAPACITY = (3 * PAGE_BYTES - LINE) / 8;
const starts = integersAt(PAGE_BYTES + LINE, HOLE_CAPACITY);
const sizes = integersAt(PAGE_BYTES + LINE + 4 * HOLE_CAPACITY, HOLE_CAPACITY);

const linesFor = (bytes: number) => Math.max(1, Math.ceil(bytes / LINE));

function lock(): void {
  while (Atomics.compareExchange(state, LOCK, 0, 1) !== 0);
}

function unlock(): void {
  Atomics.store(state, LOCK, 0);
}

function removeHole(index: number): void {
  const count = --state[COUNT];
  for (let k = index; k < count; k++) {
    starts[k] = starts[k + 1];
    sizes[k] = sizes[k + 1];
  }
}

function addHole(start: number, size: number): void {
  const count = state[COUNT];
  let next = count;
  while (next > 0 && starts[next - 1] > start) next--;
  const joinsPrevious = next > 0 && starts[next - 1] + sizes[next - 1] === start;
  const joinsNext = next < count && start + size === starts[next];
  if (joinsPrevious) {
    sizes[next - 1] += size + (joinsNext ? sizes[next] : 0);
    if (joinsNext) removeHole(next);
  } else if (joinsNext) {
    starts[next] = start;
    sizes[next] += size;
  } else if (count < HOLE_CAPACITY) {
    // A full table forgets the hole, which wastes it and harms nothing.
    for (let k = state[COUNT]++; k > next; k--) {
      starts[k] = starts[k - 1];
      sizes[k] = sizes[k - 1];
    }
    starts[next] = start;
    sizes[next] = size;
  }
}

export function describeBytes(bytes: number): string {
  const [unit, size] = bytes >= 1e12 ? ["TB", 1e12] : bytes >= 1e9 ? ["GB", 1e9] : ["MB", 1e6];
  return `${Number((bytes / size).toPrecision(2))} ${unit}`;
}

/** Grows the memory until its last hole has `lines` lines. */
function grow(lines: number): void {
  const pages = memory.grow(0);
  const last = state[COUNT] - 1;
  const atEnd = last >= 0 && starts[last] + sizes[last] === pages * LINES_PER_PAGE ? sizes[last] : 0;
  const needed = Math.ceil((lines - atEnd) / LINES_PER_PAGE);
  const added = Math.min(Math.max(needed, GROWTH_PAGES), USABLE_PAGES - pages);
  const refusal = () =>
    new OutOfMemory(
      `out of memory: ${describeBytes(lines * LINE)} more do not fit beside the ${describeBytes(bytesInUse())} in use`,
    );
  if (!(added >= needed)) throw refusal();
  try {
    memory.grow(added);
  } catch {
    throw refusal();
  }
  addHole(pages * LINES_PER_PAGE, added * LINES_PER_PAGE);
}

/** The address of a block with arbitrary contents. Use a Scope, which also frees it. */
export function allocate(bytes: number): number {
  const lines = linesFor(bytes);
  lock();
  try {
    let index = 0;
    while (index < state[COUNT] && !(sizes[index] >= lines)) index++;
    if (index === state[COUNT]) {
      grow(lines);
      index = state[COUNT] - 1;
    }
    const start = starts[index];
    starts[index] += lines;
    sizes[index] -= lines;
    if (sizes[index] === 0) removeHole(index);
    state[IN_USE] += lines;
    state[PEAK] = Math.max(state[PEAK], state[IN_USE]);
    return start * LINE;
  } finally {
    unlock();
  }
}

export function release(address: number, bytes: number): void {
  lock();
  addHole(address / LINE, linesFor(bytes));
  state[IN_USE] -= linesFor(bytes);
  unlock();
}

export function bytesInUse(): number {
  return state[IN_USE] * LINE;
}

export function bytesAvailable(): number {
  return USABLE_PAGES * PAGE_BYTES - bytesInUse();
}

/** The most that was in use at once since the last call. */
export function takePeakBytes(): number {
  const peak = state[PEAK];
  state[PEAK] = state[IN_USE];
  return peak * LINE;
}
