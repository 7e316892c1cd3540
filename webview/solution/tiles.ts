import type { Block, Range } from "../../src/extension/panel/messages";

export interface Entry {
  re: number;
  im: number;
  text?: string;
}

const TILE_ROWS = 64;
const TILE_COLS = 32;
const MAX_TILES = 96;
/** While a scroll bar is dragged, tiles go out of view faster than they arrive: ask for a few at a time. */
const MAX_PENDING = 4;

/** The entries of a matrix that is held elsewhere, fetched in tiles as they come near the view. */
export class Tiles {
  private readonly blocks = new Map<string, Block>();
  private readonly pending = new Set<string>();

  constructor(
    private readonly fetch: (range: Range) => Promise<Block>,
    private readonly onArrival: () => void,
  ) {}

  /** Undefined until its tile has arrived. */
  entry(i: number, j: number): Entry | undefined {
    const block = this.blockAt(i, j);
    if (!block) return undefined;
    const index = i - block.row + (j - block.col) * block.rows;
    return { re: block.re[index], im: block.im?.[index] ?? 0, text: block.text?.[index] };
  }

  private blockAt(i: number, j: number): Block | undefined {
    const [row, col] = [i - (i % TILE_ROWS), j - (j % TILE_COLS)];
    const key = `${row},${col}`;
    const block = this.blocks.get(key);
    if (block || this.pending.has(key) || this.pending.size >= MAX_PENDING) return block;
    this.pending.add(key);
    void this.fetch({ row, col, rows: TILE_ROWS, cols: TILE_COLS }).then((arrived) => {
      this.pending.delete(key);
      this.blocks.set(key, arrived);
      const [oldest] = this.blocks.keys();
      if (this.blocks.size > MAX_TILES) this.blocks.delete(oldest);
      this.onArrival();
    });
    return undefined;
  }
}
