export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Real code passes plain numbers; the functions here take either. */
export type Scalar = number | Complex;

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const real = (z: Scalar): number => (typeof z === "number" ? z : z.re);
export const imag = (z: Scalar): number => (typeof z === "number" ? 0 : z.im);

export const add = (a: Scalar, b: Scalar): Complex => complex(real(a) + real(b), imag(a) + imag(b));
export const sub = (a: Scalar, b: Scalar): Complex => complex(real(a) - real(b), imag(a) - imag(b));
export const neg = (z: Scalar): Complex => complex(-real(z), -imag(z));
export const conj = (z: Scalar): Complex => complex(real(z), -imag(z));
export const abs = (z: Scalar): number => (imag(z) === 0 ? Math.abs(real(z)) : Math.hypot(real(z), imag(z)));
export const equals = (a: Scalar, b: Scalar): boolean => real(a) === real(b) && imag(a) === imag(b);

export function mul(a: Scalar, b: Scalar): Complex {
  if (imag(a) === 0 && imag(b) === 0) return complex(real(a) * real(b));
  return complex(real(a) * real(b) - imag(a) * imag(b), real(a) * imag(b) + imag(a) * real(b));
}

/** Smith's division, which squares nothing and so survives very large and very small operands. */
export function div(a: Scalar, b: Scalar): Complex {
  const x = real(a);
  const y = imag(a);
  const c = real(b);
  const d = imag(b);
  if (d === 0) return complex(x / c, y === 0 ? 0 : y / c);
  if (Math.abs(c) >= Math.abs(d)) {
    const ratio = d / c;
    return complex((x + y * ratio) / (c + d * ratio), (y - x * ratio) / (c + d * ratio));
  }
  const ratio = c / d;
  return complex((x * ratio + y) / (c * ratio + d), (y * ratio - x) / (c * ratio + d));
}

/** The root with a non-negative real part. */
export function sqrt(z: Scalar): Complex {
  const larger = Math.sqrt(abs(z) / 2 + Math.abs(real(z)) / 2);
  if (larger === 0) return complex(0);
  if (imag(z) === 0) return real(z) > 0 ? complex(Math.sqrt(real(z))) : complex(0, Math.sqrt(-real(z)));
  const smaller = Math.abs(imag(z)) / (2 * larger);
  const sign = Math.sign(imag(z));
  return real(z) >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger);
}
