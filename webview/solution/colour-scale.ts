/** Colours for a heat map that stay ordered for colour-blind readers. */

type Colour = readonly [red: number, green: number, blue: number];

export interface ColourScale {
  min: number;
  max: number;
  /** Undefined for a value that is not finite. */
  colourOf(value: number): Colour | undefined;
}

// Five stops of van der Walt and Smith's viridis, and of Brewer's blue-to-red scheme.
const SEQUENTIAL: Colour[] = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const DIVERGING: Colour[] = [
  [5, 113, 176],
  [146, 197, 222],
  [247, 247, 247],
  [244, 165, 130],
  [202, 0, 32],
];

/** A spread below this fraction of the values is rounding noise, which the colours must not blow up into a pattern. */
const NOISE = 1e-8;

function blend(stops: Colour[], fraction: number): Colour {
  const position = Math.max(0, Math.min(1, fraction)) * (stops.length - 1);
  const index = Math.min(Math.floor(position), stops.length - 2);
  const channel = (k: number) =>
    Math.round(stops[index][k] + (position - index) * (stops[index + 1][k] - stops[index][k]));
  return [channel(0), channel(1), channel(2)];
}

/** Values of both signs get a scale centred on zero; values of one sign get one from the least to the greatest. */
export function colourScale(values: Float64Array): ColourScale {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite.at(0) ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const size = Math.max(-low, high);
  const hasBothSigns = low < -NOISE * size && high > NOISE * size;
  const [min, max] = hasBothSigns ? [-size, size] : [low, high];
  const isFlat = max - min <= NOISE * size;
  const fraction = (value: number) => (isFlat ? 0.5 : (value / 2 - min / 2) / (max / 2 - min / 2));
  const stops = hasBothSigns ? DIVERGING : SEQUENTIAL;
  return { min, max, colourOf: (value) => (Number.isFinite(value) ? blend(stops, fraction(value)) : undefined) };
}
