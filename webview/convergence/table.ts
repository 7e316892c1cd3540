import type { RunSummary } from "../../src/extension/panel/messages";
import { swatch } from "../charts/legend";
import { type Child, h, icon, nativeButton, scrollBox } from "../dom";
import { sentence } from "../format";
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
  const remark = (className: string, text: string) =>
    h("tr", { class: `remark ${className}` }, h("td", { colspan: columns.length }, h("div", {}, text)));
  const parameters = parametersOf(report, state.runs);
  return [
    row,
    parameters !== "" && remark("narrow-only", parameters),
    state.request.kind === "compare" && report.reason !== undefined && remark("reason", sentence(report.reason)),
  ];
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
