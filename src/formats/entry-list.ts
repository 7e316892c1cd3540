import type { DenseData } from "../linalg/matrix-data";
import type { Entry } from "./number";

export type Values = Pick<DenseData, "re" | "im" | "text">;

const [PLUS, MINUS, POINT, ZERO, LOWER_E] = ["+", "-", ".", "0", "e"].map((char) => char.charCodeAt(0));
/** All that doubles hold exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const LONGEST_PLAIN_NUMBER = 400;

const isDigit = (code: number) => code >= ZERO && code <= ZERO + 9;

/** Entries in the order of a text file. It grows as they come, so that no header can claim memory. */
export class EntryList {
  length = 0;
  private re: Float64Array = new Float64Array(64);
  private im: Float64Array | null = null;
  private readonly text: string[] | null;

  constructor(keepText = false) {
    this.text = keepText ? [] : null;
  }

  push(entry: Entry): void {
    if (this.length === this.re.length) this.grow();
    if (!Object.is(entry.im, 0)) (this.im ??= new Float64Array(this.re.length))[this.length] = entry.im;
    if (this.text) this.text[this.length] = entry.text;
    this.re[this.length++] = entry.re;
  }

  /**
   * The fast path of every text format: takes a plain decimal at `start` and returns its end, or takes nothing and
   * returns -1. Setting `length` back undoes it. A number with leading zeros is not plain.
   */
  scan(source: string, start: number, decimalMark = POINT): number {
    let at = start;
    let code = source.charCodeAt(at);
    const isNegative = code === MINUS;
    if (isNegative) code = source.charCodeAt(++at);
    if (!isDigit(code) || (code === ZERO && isDigit(source.charCodeAt(at + 1)))) return -1;
    let digits = 0;
    let exponent = 0;
    for (; isDigit(code); code = source.charCodeAt(++at)) digits = digits * 10 + (code - ZERO);
    if (code === decimalMark) {
      for (code = source.charCodeAt(++at); isDigit(code); code = source.charCodeAt(++at), exponent--) {
        digits = digits * 10 + (code - ZERO);
      }
    }
    if ((code | 32) === LOWER_E) {
      const sign = source.charCodeAt(++at);
      if (sign === PLUS || sign === MINUS) at++;
      const first = at;
      let written = 0;
      for (; isDigit((code = source.charCodeAt(at))); at++) written = written * 10 + (code - ZERO);
      if (at === first || written > 999) return -1;
      exponent += sign === MINUS ? -written : written;
    }
    if (at - start > LONGEST_PLAIN_NUMBER) return -1;

    let value: number;
    if (digits <= Number.MAX_SAFE_INTEGER && Math.abs(exponent) <= 22) {
      // Both factors are exact, so one operation rounds correctly (Clinger, 1990).
      value = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
      if (isNegative) value = -value;
    } else {
      value = Number(spelling(source, start, at, decimalMark));
      if (!Number.isFinite(value)) return -1;
    }
    if (this.length === this.re.length) this.grow();
    if (this.text) this.text[this.length] = spelling(source, start, at, decimalMark).toLowerCase();
    this.re[this.length++] = value;
    return at;
  }

  /** The entries as they came. */
  values(): Values {
    const { length } = this;
    const planes = { re: this.re.slice(0, length), im: this.im && this.im.slice(0, length) };
    return this.text ? { ...planes, text: this.text.slice(0, length) } : planes;
  }

  /** The matrix whose rows came one after the other. */
  byRows(rows: number, cols: number): DenseData {
    return fromRowMajor({ re: this.re, im: this.im, text: this.text ?? undefined }, rows, cols);
  }

  private grow(): void {
    const doubled = (plane: Float64Array) => {
      const larger = new Float64Array(2 * plane.length);
      larger.set(plane);
      return larger;
    };
    this.re = doubled(this.re);
    this.im &&= doubled(this.im);
  }
}

function spelling(source: string, start: number, end: number, decimalMark: number): string {
  const text = source.slice(start, end);
  return decimalMark === POINT ? text : text.replace(",", ".");
}

/** The matrix whose entries are given row by row. */
export function fromRowMajor({ re, im, text }: Values, rows: number, cols: number): DenseData {
  const data: DenseData = {
    kind: "dense",
    rows,
    cols,
    re: transposed(re, rows, cols),
    im: im && transposed(im, rows, cols),
  };
  if (text) data.text = Array.from(data.re, (_, k) => text[(k % rows) * cols + Math.floor(k / rows)]);
  return data;
}

/** Works in bands of rows that stay in cache. */
function transposed(plane: Float64Array, rows: number, cols: number): Float64Array {
  const result = new Float64Array(rows * cols);
  for (let band = 0; band < rows; band += 32) {
    const end = Math.min(band + 32, rows);
    for (let j = 0; j < cols; j++) for (let i = band; i < end; i++) result[i + j * rows] = plane[i * cols + j];
  }
  return result;
}
