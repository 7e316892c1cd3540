import { Chart } from "chart.js";
import type { ChartExport, Plot } from "../../src/extension/panel/messages";
import { h } from "../dom";
import { datasetOf, optionsOf, rulesPlugin } from "./config";
import { type Bounds, boundsOf } from "./scale";
import { PAPER_THEME as theme } from "./theme";

/** A plot for print: black on white whatever the editor's theme, with its legend, 2400 pixels wide. */
export function forPaper(name: string, plot: Plot, bounds: Bounds = boundsOf([plot])): ChartExport {
  const canvas = h("canvas", { width: 800, height: 500 });
  const options = optionsOf(plot, bounds, theme);
  const usePointStyle = plot.series.every((series) => series.kind === "points");
  const font = { family: theme.font, size: theme.fontSize - 1 };
  const labels = { color: theme.text, font, usePointStyle, boxHeight: usePointStyle ? 7 : 0, boxWidth: 36 };
  const chart = new Chart(canvas, {
    type: "scatter",
    data: { datasets: plot.series.map((series) => datasetOf(series, theme)) },
    options: {
      ...options,
      responsive: false,
      devicePixelRatio: 3,
      layout: { padding: 14 },
      plugins: { legend: { position: "bottom", labels } },
    },
    plugins: [rulesPlugin(() => ({ plot, theme }))],
  });
  const png = canvas.toDataURL("image/png").split(",")[1];
  chart.destroy();
  return { name, plot, bounds, png };
}
