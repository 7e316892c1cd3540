import type { PanelState, RunSummary } from "../../src/extension/panel/messages";
import { swatch } from "../charts/legend";
import { type Child, h, icon, nativeButton, scrollBox } from "../dom";
import { formatNumber, sentence } from "../format";
import { runTone, TONE_ICONS } from "../outcome";
import { isBusy, type Model } from "../view";
import { type Column, columnsFor, parametersOf, sortedRuns, type Sorting, statusText } from "./columns";
import { kindOf } from "./plot";

function headerCell({ title, format }: Column, sorting: Sorting, onSort?: (sorting: Sorting) => void): HTMLElement {
  const isSorted = sorting.column === title;
  const direction = sorting.descending ? "descending" : "ascending";
  const attributes = {
    scope: "col",
    class: format ? "number" : title === "Parameters" && "parameters",
    "aria-sort": isSorted && direction,
  };
  if (!onSort) return h("th", attributes, title);
  const sort = () => onSort({ column: title, descending: isSorted && !sorting.descending });
  const arrow = isSorted && icon(sorting.descending ? "arrow-down" : "arrow-up");
  return h("th", attributes, nativeButton({ class: "sort", "data-key": `sort ${title}` }, sort, title, arrow));
}

export function statusBadge(report: RunSummary): HTMLElement {
  const tone = runTone(report);
  return h("span", { class: `status tone-${tone}` }, icon(TONE_ICONS[tone]), h("span", {}, statusText(report)));
}

/** Lines below a run: its reason, and what the columns that a narrow panel drops would have said. */
function remarksOf(report: RunSummary, { runs, request }: PanelState, width: number): Child[] {
  const remark = (className: string, parts: (string | false | undefined)[]) => {
    const text = parts.filter(Boolean).join(" · ");
    return text !== "" && h("tr", { class: `remark ${className}` }, h("td", { colspan: width }, h("div", {}, text)));
  };
  const parameters = parametersOf(report, runs);
  const distance =
    report.distanceFromBest !== undefined && runs.length > 1 && `${formatNumber(report.distanceFromBest)} from best`;
  return [
    remark("when-narrow", [parameters]),
    remark("when-narrowest", [runTone(report) !== "success" && statusText(report), distance, parameters]),
    remark("reason", [request.kind === "compare" && report.reason && sentence(report.reason)]),
  ];
}

function rowsOf({ state, curves }: Model, index: number, columns: Column[]): Child[] {
  const { label, report, started } = state.runs[index];
  const name = h(
    "th",
    { scope: "row" },
    swatch({ style: index, kind: kindOf(state.runs[index], curves.get(index)) }),
    label,
  );
  if (!report) {
    const words = isBusy(state) ? ["Waiting", "Running…"] : ["Not run", "Stopped"];
    return [h("tr", {}, name, h("td", { colspan: columns.length - 1, class: "quiet" }, words[Number(started)]))];
  }
  const cells = columns.slice(2).map(({ value, format }) => {
    const content = value(report, state.runs);
    if (!format) return h("td", { class: "parameters" }, String(content));
    return h("td", { class: "number" }, content === undefined ? "–" : format(Number(content)));
  });
  const row = h("tr", {}, name, h("td", {}, statusBadge(report)), ...cells);
  return [row, ...remarksOf(report, state, columns.length)];
}

export function tableOfRuns(model: Model, sorting: Sorting, onSort: (sorting: Sorting) => void): HTMLElement {
  const { state } = model;
  const columns = columnsFor(state.runs);
  const header = columns.map((column) => headerCell(column, sorting, state.runs.length > 1 ? onSort : undefined));
  const rows = sortedRuns(state.runs, sorting).flatMap((index) => rowsOf(model, index, columns));
  return scrollBox(
    "Runs",
    h("table", { class: "runs" }, h("thead", {}, h("tr", {}, ...header)), h("tbody", {}, ...rows)),
  );
}
