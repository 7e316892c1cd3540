/** A chart as pgfplots source, with its data inline. */
import { latexLabel } from "./latex-label";
import type { Axis, ChartExport, Plot, Series } from "./messages";

// The panel's colours for a light background, and patterns and marks in the same order as the panel's.
const COLOURS = ["0072B2", "D55E00", "008A64", "B8538C", "A87400", "2F8FC7", "6A4FB3", "444444"];
const DASHES = ["solid", "dashed", "densely dotted", "dashdotted", "densely dashed", "loosely dashed", "dashdotdotted"];
const MARKS = ["o", "x", "triangle", "square", "diamond"];

function label(text: string): string {
  return `{${latexLabel(text)}}`;
}

function number(value: number): string {
  return String(Number(value.toPrecision(8)));
}

function axisOptions(name: "x" | "y", axis: Axis, { min, max }: ChartExport["bounds"]["x"]): string {
  const mode = axis.log ? "log" : "normal";
  return `  ${name}mode=${mode}, ${name}min=${number(min)}, ${name}max=${number(max)}, ${name}label=${label(axis.label)},`;
}

function seriesSource({ label: name, style, kind, points }: Series): string[] {
  const dash = DASHES[style % DASHES.length];
  const look = {
    line: points.length === 1 ? "only marks, mark=o, thick" : `no marks, thick, ${dash}`,
    "marked-line": "mark=*, mark size=1.2pt, thick",
    points: `only marks, mark=${MARKS[style % MARKS.length]}`,
    guide: "no marks, thin, dotted",
  }[kind];
  return [
    `\\addplot[color=mateq${style % COLOURS.length}, ${look}] coordinates {`,
    ...points.map(({ x, y }) => `  (${number(x)}, ${number(y)})`),
    "};",
    `\\addlegendentry${label(name)}`,
  ];
}

function ruleSource(rule: Plot["rules"][number], { x, y }: ChartExport["bounds"]): string[] {
  const { min, max } = rule.axis === "x" ? x : y;
  if (rule.value < min || rule.value > max) return [];
  const ends =
    rule.axis === "x" ? [y.min, y.max].map((end) => [rule.value, end]) : [x.min, x.max].map((end) => [end, rule.value]);
  const path = ends.map((end) => `(axis cs:${end.map(number).join(",")})`).join(" -- ");
  return [`\\draw[gray, dashed] ${path} node[pos=0.2, above, sloped, font=\\scriptsize] ${label(rule.label)};`];
}

export function pgfplotsSource({ plot, bounds }: Pick<ChartExport, "plot" | "bounds">): string {
  const colours = new Set(plot.series.map(({ style }) => style % COLOURS.length));
  return [
    "% Needs \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16}",
    "\\begin{tikzpicture}",
    ...[...colours].map((index) => `\\definecolor{mateq${index}}{HTML}{${COLOURS[index]}}`),
    "\\begin{axis}[",
    axisOptions("x", plot.x, bounds.x),
    axisOptions("y", plot.y, bounds.y),
    "  grid=major, grid style={gray!20}, legend pos=outer north east, legend cell align=left,",
    "]",
    ...plot.series.flatMap(seriesSource),
    ...plot.rules.flatMap((rule) => ruleSource(rule, bounds)),
    "\\end{axis}",
    "\\end{tikzpicture}",
    "",
  ].join("\n");
}
