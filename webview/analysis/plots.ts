import type { Findings, Plot } from "../../src/extension/panel/messages";

/** The eigenvalues in the complex plane. */
export function spectraPlot(findings: Findings | undefined): Plot | undefined {
  const series = (findings?.spectra ?? []).map(({ label, re, im, infinite }, style) => ({
    label: infinite ? `${label} (${infinite} more at ∞)` : label,
    style,
    kind: "points" as const,
    points: re.map((x, index) => ({ x, y: im[index] })),
  }));
  if (series.length === 0) return undefined;
  return { x: { label: "Real part", padded: true }, y: { label: "Imaginary part", padded: true }, series, rules: [] };
}
