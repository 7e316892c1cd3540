/** Turns a plot into a chart.js configuration. */
import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  LinearScale,
  LineElement,
  LogarithmicScale,
  type Plugin,
  PointElement,
  type Scale,
  ScatterController,
  Tooltip,
  type TooltipItem,
} from "chart.js";
import type { Axis, Plot, Series } from "../../src/extension/panel/messages";
import { formatCount, formatNumber } from "../format";
import { type Bounds, type Interval, tickLabel, ticksOf } from "./scale";
import { type ChartTheme, GUIDE_DASH, seriesStyle } from "./theme";

Chart.register(ScatterController, LineElement, PointElement, LinearScale, LogarithmicScale, Tooltip);

type Point = Series["points"][number];
export type PlotChart = Chart<"scatter", Point[]>;

export function datasetOf(series: Series, theme: ChartTheme, isFaint = false): ChartDataset<"scatter", Point[]> {
  const { colour: full, dash, marker } = seriesStyle(series.style, theme);
  const colour = isFaint ? `${full}30` : full;
  const { kind, points } = series;
  const radius = { line: 0, guide: 0, "marked-line": 2.5, points: points.length > 100 ? 3 : 4.5 }[kind];
  return {
    label: series.label,
    // Later, dashed curves go over earlier ones, so that curves that coincide both show.
    order: -series.style,
    data: points,
    showLine: kind !== "points",
    borderColor: colour,
    backgroundColor: kind === "marked-line" ? colour : "transparent",
    borderWidth: kind === "guide" ? 1.25 : 1.75,
    borderDash: kind === "guide" ? GUIDE_DASH : dash,
    borderJoinStyle: "round",
    pointStyle: kind === "points" ? marker : "circle",
    pointRadius: points.length === 1 ? 4.5 : radius,
    pointBorderWidth: 1.5,
    pointHoverRadius: 5,
    clip: kind === "line" || kind === "guide" ? 1 : 6,
  };
}

function scaleOf(name: "x" | "y", axis: Axis, interval: Interval, theme: ChartTheme) {
  const font = { family: theme.font, size: theme.fontSize };
  return {
    type: axis.log ? ("logarithmic" as const) : ("linear" as const),
    ...interval,
    title: { display: true, text: axis.label, color: theme.text, font },
    grid: { color: theme.grid, tickLength: 5 },
    border: { color: theme.grid },
    ticks: {
      color: theme.text,
      font,
      autoSkip: false,
      maxRotation: 0,
      callback: (value: number | string) => tickLabel(Number(value), axis),
    },
    afterBuildTicks(scale: Scale) {
      const room =
        name === "x" ? scale.chart.width / (7 * theme.fontSize) : scale.chart.height / (3.5 * theme.fontSize);
      scale.ticks = ticksOf(scale, axis, Math.max(3, Math.floor(room))).map((value) => ({ value }));
    },
  };
}

function tooltipOf(plot: Plot, theme: ChartTheme) {
  const coordinate = (axis: Axis, value: number) =>
    `${axis.label}: ${axis.integer ? formatCount(value) : formatNumber(value, 5)}`;
  const font = { family: theme.font, size: theme.fontSize };
  return {
    backgroundColor: theme.background,
    borderColor: theme.text,
    borderWidth: 0.5,
    cornerRadius: 3,
    titleColor: theme.text,
    bodyColor: theme.text,
    titleFont: font,
    bodyFont: font,
    displayColors: false,
    filter: (_item: unknown, index: number) => index === 0,
    callbacks: {
      title: (items: TooltipItem<"scatter">[]) => items.at(0)?.dataset.label,
      label({ raw }: TooltipItem<"scatter">) {
        const { x, y, zero } = raw as Point;
        return [coordinate(plot.x, x), coordinate(plot.y, zero ? 0 : y)];
      },
    },
  };
}

export function optionsOf(plot: Plot, bounds: Bounds, theme: ChartTheme): ChartOptions<"scatter"> {
  return {
    animation: false,
    maintainAspectRatio: false,
    layout: { padding: { top: 6, right: 8 } },
    interaction: { mode: "nearest", intersect: false, axis: "xy" },
    scales: { x: scaleOf("x", plot.x, bounds.x, theme), y: scaleOf("y", plot.y, bounds.y, theme) },
    plugins: { tooltip: tooltipOf(plot, theme) },
  };
}

function drawRule({ ctx, chartArea, scales }: Chart, rule: Plot["rules"][number], row: number, theme: ChartTheme) {
  const { left, right, top, bottom } = chartArea;
  const isLevel = rule.axis === "y";
  const exactly = scales[rule.axis].getPixelForValue(rule.value);
  const isBelow = rule.distant === true && exactly > bottom;
  const at = isBelow ? bottom - row * theme.fontSize : exactly;
  const label = isBelow ? `${rule.label} ${formatNumber(rule.value, 2)} ↓` : rule.label;
  if (!(isLevel ? at >= top - 1 && at <= bottom + 1 : at >= left - 1 && at <= right + 1)) return;
  ctx.strokeStyle = ctx.fillStyle = theme.text;
  ctx.lineWidth = 1;
  ctx.globalAlpha = 0.6;
  ctx.setLineDash([4, 4]);
  if (!isBelow) ctx.stroke(new Path2D(isLevel ? `M${left} ${at}H${right}` : `M${at} ${top}V${bottom}`));
  ctx.globalAlpha = 1;
  ctx.font = `${theme.fontSize - 1}px ${theme.font}`;
  const { width } = ctx.measureText(label);
  const x = isLevel ? right - width - 4 : at - width - 5 > left ? at - width - 5 : at + 5;
  const y = isLevel
    ? at + theme.fontSize + 4 < bottom
      ? at + theme.fontSize + 1
      : at - 5
    : top + (row + 1) * (theme.fontSize + 3);
  // A halo keeps the label legible over the curves.
  ctx.setLineDash([]);
  ctx.strokeStyle = theme.background;
  ctx.lineWidth = 4;
  ctx.lineJoin = "round";
  ctx.strokeText(label, x, y);
  ctx.fillText(label, x, y);
}

/** Paints the background and the plot's labelled lines, such as the tolerance. */
export function rulesPlugin(current: () => { plot: Plot; theme: ChartTheme }): Plugin<"scatter"> {
  return {
    id: "rules",
    beforeDraw({ ctx, width, height }) {
      ctx.save();
      ctx.fillStyle = current().theme.background;
      ctx.fillRect(0, 0, width, height);
      ctx.restore();
    },
    afterDatasetsDraw(chart) {
      const { plot, theme } = current();
      chart.ctx.save();
      plot.rules.forEach((rule, row) => drawRule(chart as Chart, rule, row, theme));
      chart.ctx.restore();
    },
  };
}
