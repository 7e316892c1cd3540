import type { Series } from "../../src/extension/panel/messages";
import { h, withAttributes } from "../dom";
import { type ChartTheme, editorTheme, GUIDE_DASH, seriesStyle } from "./theme";

const MARKER_PATHS: Record<string, string> = {
  circle: "M10 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  crossRot: "M10.5 2.5l7 7m0-7l-7 7",
  triangle: "M14 2l4 7h-8z",
  rect: "M10.5 2.5h7v7h-7z",
  rectRot: "M14 1.5l4.5 4.5l-4.5 4.5l-4.5-4.5z",
};

function svg(tag: string, attributes: Record<string, string | number>): Element {
  return withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
}

export const SAMPLE_SIZE = { width: 28, height: 12 };

type Look = Pick<Series, "style" | "kind">;

/** A sample of how a series is drawn, as an SVG path. */
export function sampleOf({ style, kind }: Look, theme: ChartTheme): { path: string; dash: number[]; colour: string } {
  const { colour, dash, marker } = seriesStyle(style, theme);
  if (kind === "points") return { path: MARKER_PATHS[String(marker)], dash: [], colour };
  return { path: `M0 6h${SAMPLE_SIZE.width}`, dash: kind === "guide" ? GUIDE_DASH : dash, colour };
}

export function swatch(look: Look): Element {
  const { path, dash, colour } = sampleOf(look, editorTheme());
  const stroke = { stroke: colour, "stroke-width": 1.75, "stroke-dasharray": dash.join(" ") || "none" };
  const sample = svg("svg", { class: "swatch", ...SAMPLE_SIZE, "aria-hidden": "true" });
  sample.append(svg("path", { d: path, fill: "none", ...stroke }));
  return sample;
}

export function legendKey(series: Pick<Series, "style" | "kind" | "label">): HTMLElement {
  return h("span", { class: "legend-key" }, swatch(series), series.label);
}
