/** Size inference: a union-find over lengths, each of which remembers why it is what it is. */

/** A number of rows or columns, known or not. */
export class Length {
  private parent: Length | undefined;

  /** `because` completes "…, but …": "C is 2×3". */
  constructor(
    private known?: number,
    private because = "",
  ) {}

  get value(): number | undefined {
    return this.root().known;
  }

  get reason(): string {
    return this.root().because;
  }

  /** Makes the two equal, or returns false if they are known to differ. */
  unify(other: Length): boolean {
    const [a, b] = [this.root(), other.root()];
    if (a.known !== undefined && b.known !== undefined) return a.known === b.known;
    if (a === b) return true;
    if (a.known === undefined) a.parent = b;
    else b.parent = a;
    return true;
  }

  private root(): Length {
    let root: Length = this.parent ?? this;
    while (root.parent) root = root.parent;
    if (root !== this) this.parent = root;
    return root;
  }
}

export interface Extent {
  rows: Length;
  cols: Length;
}

export const AXES = ["rows", "cols"] as const;

export const openExtent = (): Extent => ({ rows: new Length(), cols: new Length() });

export function countText(length: Length, axis: (typeof AXES)[number]): string {
  return `${length.value} ${axis === "rows" ? "row" : "column"}${length.value === 1 ? "" : "s"}`;
}
