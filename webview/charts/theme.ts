/** Chart colours. Series differ by dash pattern and marker too, so that colour is never the only cue. */
import type { PointStyle } from "chart.js";

export interface ChartTheme {
  text: string;
  grid: string;
  background: string;
  font: string;
  fontSize: number;
  palette: readonly string[];
}

// After Okabe and Ito's palette for colour-blind readers, shifted to stand out from each background.
const ON_LIGHT = ["#0072b2", "#d55e00", "#008a64", "#b8538c", "#a87400", "#2f8fc7", "#6a4fb3", "#444444"];
const ON_DARK = ["#56b4e9", "#f0853c", "#2cc79c", "#e093be", "#f0e442", "#8ea2ff", "#e6b35c", "#d0d0d0"];

// Eight colours and seven patterns: no pair repeats within 56 series.
const DASHES = [[], [8, 4], [2, 3], [10, 3, 2, 3], [4, 3], [14, 5], [8, 3, 2, 3, 2, 3]];
const MARKERS = ["circle", "crossRot", "triangle", "rect", "rectRot"] as const;

export const PAPER_THEME: ChartTheme = {
  text: "#000000",
  grid: "#dddddd",
  background: "#ffffff",
  font: "Helvetica, Arial, sans-serif",
  fontSize: 15,
  palette: ON_LIGHT,
};

export function editorTheme(): ChartTheme {
  const style = getComputedStyle(document.body);
  const variable = (name: string) => style.getPropertyValue(`--vscode-${name}`).trim();
  const kind = document.body.dataset.vscodeThemeKind ?? "";
  return {
    text: variable("foreground"),
    grid: `rgba(128, 128, 128, ${kind.includes("high-contrast") ? 0.5 : 0.18})`,
    background: variable("editor-background"),
    font: variable("font-family"),
    fontSize: 12,
    palette: kind.endsWith("light") ? ON_LIGHT : ON_DARK,
  };
}

export function seriesStyle(style: number, theme: ChartTheme): { colour: string; dash: number[]; marker: PointStyle } {
  return {
    colour: theme.palette[style % theme.palette.length],
    dash: DASHES[style % DASHES.length],
    marker: MARKERS[style % MARKERS.length],
  };
}

export const GUIDE_DASH = [1, 3];
