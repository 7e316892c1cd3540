// Single entries that may be real or complex.

/** |re| + |im|, which is within √2 of the modulus and squares nothing. */
export function sizeOf(entry: usize, plane: usize): f64 {
  return plane ? abs(load<f64>(entry)) + abs(load<f64>(entry + plane)) : abs(load<f64>(entry));
}

export function invert(entry: usize, plane: usize): void {
  if (!plane) return store<f64>(entry, 1 / load<f64>(entry));
  const size = sizeOf(entry, plane);
  const re = load<f64>(entry) / size;
  const im = load<f64>(entry + plane) / size;
  const divisor = (re * re + im * im) * size;
  store<f64>(entry, re / divisor);
  store<f64>(entry + plane, -im / divisor);
}

/** target ← (re + i·im)·source */
export function storeProduct(re: f64, im: f64, source: usize, plane: usize, target: usize, targetPlane: usize): void {
  const x = load<f64>(source);
  if (!plane) return store<f64>(target, re * x);
  const y = load<f64>(source + plane);
  store<f64>(target, re * x - im * y);
  store<f64>(target + targetPlane, re * y + im * x);
}

export function imagOf(entry: usize, plane: usize): f64 {
  return plane ? load<f64>(entry + plane) : 0;
}
