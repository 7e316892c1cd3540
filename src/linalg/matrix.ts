import { complex, imag, real, type Complex, type Scalar } from "./complex";
import { doublesAt } from "./runtime/memory";

export interface Shape {
  readonly rows: number;
  readonly cols: number;
}

/** As it is, transposed, conjugate-transposed (Hermitian), or conjugated. */
export type Op = "N" | "T" | "H" | "C";

export const transposes = (op: Op): boolean => op === "T" || op === "H";
export const conjugates = (op: Op): boolean => op === "C" || op === "H";

export function opOf(transpose: boolean, conjugate: boolean): Op {
  if (transpose) return conjugate ? "H" : "T";
  return conjugate ? "C" : "N";
}

export const shapeText = ({ rows, cols }: Shape): string => `${rows}×${cols}`;

/**
 * A dense matrix, or a view of part of one, in the engine's memory. A Scope makes and owns them.
 * Storage is column-major: entry (i, j) is at `i + j * ld`. A complex matrix is two real planes of that layout.
 */
export class Matrix implements Shape {
  private realView: Float64Array | undefined;
  private imagView: Float64Array | undefined;

  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly ld: number,
    /** Byte addresses of the planes, for kernels. A real matrix has 0 for the second. */
    readonly address: number,
    readonly imagAddress: number,
  ) {}

  get kind(): "dense" {
    return "dense";
  }

  get isComplex(): boolean {
    return this.imagAddress !== 0;
  }

  /** The real plane. Hold it in a local variable around a loop. */
  get re(): Float64Array {
    return (this.realView ??= doublesAt(this.address, this.span));
  }

  get im(): Float64Array | null {
    return this.isComplex ? (this.imagView ??= doublesAt(this.imagAddress, this.span)) : null;
  }

  get(i: number, j: number): Complex {
    const index = i + j * this.ld;
    return complex(this.re[index], this.im?.[index] ?? 0);
  }

  /** A real matrix keeps the real part. */
  set(i: number, j: number, value: Scalar): void {
    const index = i + j * this.ld;
    const { re, im } = this;
    re[index] = real(value);
    if (im) im[index] = imag(value);
  }

  /** The rows×cols block that starts at (i, j), sharing this matrix's storage. */
  block(i: number, j: number, rows: number, cols: number): Matrix {
    if (i < 0 || j < 0 || rows < 0 || cols < 0 || i + rows > this.rows || j + cols > this.cols) {
      throw new RangeError(`a ${rows}×${cols} block at (${i}, ${j}) does not fit in a ${shapeText(this)} matrix`);
    }
    const offset = rows === 0 || cols === 0 ? 0 : 8 * (i + j * this.ld);
    return new Matrix(rows, cols, this.ld, this.address + offset, this.isComplex ? this.imagAddress + offset : 0);
  }

  columns(first: number, count = 1): Matrix {
    return this.block(0, first, this.rows, count);
  }

  /** The main diagonal as a row, sharing storage. */
  diagonal(): Matrix {
    return new Matrix(1, Math.min(this.rows, this.cols), this.ld + 1, this.address, this.imagAddress);
  }

  realPart(): Matrix {
    return new Matrix(this.rows, this.cols, this.ld, this.address, 0);
  }

  imagPart(): Matrix {
    if (!this.isComplex) throw new TypeError("a real matrix has no imaginary plane");
    return new Matrix(this.rows, this.cols, this.ld, this.imagAddress, 0);
  }

  private get span(): number {
    return this.rows === 0 || this.cols === 0 ? 0 : (this.cols - 1) * this.ld + this.rows;
  }
}
