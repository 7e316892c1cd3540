import type { Series } from "../../src/extension/panel/messages";
import { h, withAttributes } from "../dom";
import { editorTheme, GUIDE_DASH, seriesStyle } from "./theme";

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

/** A sample of how a series is drawn. */
export function swatch({ style, kind }: Pick<Series, "style" | "kind">): Element {
  const { colour, dash, marker } = seriesStyle(style, editorTheme());
  const shape =
    kind === "points"
      ? { d: MARKER_PATHS[String(marker)], "stroke-dasharray": "none" }
      : { d: "M0 6h28", "stroke-dasharray": (kind === "guide" ? GUIDE_DASH : dash).join(" ") || "none" };
  const sample = svg("svg", { class: "swatch", width: 28, height: 12, "aria-hidden": "true" });
  sample.append(svg("path", { ...shape, fill: "none", stroke: colour, "stroke-width": kind === "line" ? 2 : 1.5 }));
  return sample;
}

export function legendKey(series: Pick<Series, "style" | "kind" | "label">): HTMLElement {
  return h("span", { class: "legend-key" }, swatch(series), series.label);
}
