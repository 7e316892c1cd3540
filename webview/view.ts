import type { ChartExport, Curve, PanelState, Table } from "../src/extension/panel/messages";

export interface Model {
  state: PanelState;
  /** By index of the run. */
  curves: ReadonlyMap<number, Curve>;
}

/** The content of one tab. Only the visible one is updated. */
export interface View {
  readonly title: string;
  readonly element: HTMLElement;
  isAvailable(model: Model): boolean;
  update(model: Model): void;
  /** What it offers for export. */
  charts?(model: Model): ChartExport[];
  table?(model: Model): Table;
}

export function isBusy({ phase }: PanelState): boolean {
  return phase === "running" || phase === "stopping";
}
