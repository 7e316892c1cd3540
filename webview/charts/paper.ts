import { Chart } from "chart.js";
import type { ChartExport, Plot, Series } from "../../src/extension/panel/messages";
import { h } from "../dom";
import { datasetOf, optionsOf, rulesPlugin } from "./config";
import { SAMPLE_SIZE, sampleOf } from "./legend";
import { type Bounds, boundsOf } from "./scale";
import { PAPER_THEME as theme } from "./theme";

const WIDTH = 800;
const CHART_HEIGHT = 470;
const PIXEL_RATIO = 3;
const MARGIN = 14;
const LINE_HEIGHT = 22;
const FONT = `${theme.fontSize - 1}px ${theme.font}`;

/** Where each legend entry starts, flowing in rows below the chart. */
function legendLayout(context: CanvasRenderingContext2D, series: Series[]): { x: number; y: number }[] {
  const left = 5 * MARGIN;
  let [x, y] = [left, CHART_HEIGHT];
  context.font = FONT;
  return series.map(({ label }) => {
    const width = SAMPLE_SIZE.width + context.measureText(label).width + 2 * MARGIN;
    if (x > left && x + width > WIDTH) [x, y] = [left, y + LINE_HEIGHT];
    x += width;
    return { x: x - width, y };
  });
}

/** chart.js's own legend would show no dash patterns. */
function drawKey(context: CanvasRenderingContext2D, series: Series, { x, y }: { x: number; y: number }): void {
  const { path, dash, colour } = sampleOf(series, theme);
  context.save();
  context.translate(x, y);
  Object.assign(context, { strokeStyle: colour, lineWidth: 1.75, fillStyle: theme.text, font: FONT });
  context.setLineDash(dash);
  context.stroke(new Path2D(path));
  context.fillText(series.label, SAMPLE_SIZE.width + 6, SAMPLE_SIZE.height - 1);
  context.restore();
}

function pngOf(plot: Plot, bounds: Bounds): string {
  const page = h("canvas");
  const context = page.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  const keys = legendLayout(context, plot.series);
  page.width = PIXEL_RATIO * WIDTH;
  page.height = PIXEL_RATIO * ((keys.at(-1)?.y ?? CHART_HEIGHT) + LINE_HEIGHT);
  context.fillStyle = theme.background;
  context.fillRect(0, 0, page.width, page.height);
  const chart = new Chart(h("canvas", { width: WIDTH, height: CHART_HEIGHT }), {
    type: "scatter",
    data: { datasets: plot.series.map((series) => datasetOf(series, theme)) },
    options: {
      ...optionsOf(plot, bounds, theme),
      responsive: false,
      devicePixelRatio: PIXEL_RATIO,
      layout: { padding: MARGIN },
    },
    plugins: [rulesPlugin(() => ({ plot, theme }))],
  });
  context.drawImage(chart.canvas, 0, 0);
  chart.destroy();
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  plot.series.forEach((series, index) => drawKey(context, series, keys[index]));
  return page.toDataURL("image/png").split(",")[1];
}

/** A plot for print: black on white whatever the editor's theme, and with its legend. */
export function forPaper(name: string, plot: Plot, bounds: Bounds = boundsOf([plot])): ChartExport {
  return { name, plot, bounds, png: pngOf(plot, bounds) };
}
